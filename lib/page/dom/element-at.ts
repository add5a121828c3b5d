import { areaAt } from './image-map';
import { rootOf, shadowOf } from './tree';

export function elementAt({ x, y }: { x: number; y: number }): Element | null {
  let hit = document.elementFromPoint(x, y);
  for (let root = hit && shadowOf(hit); root; root = shadowOf(hit as Element)) {
    const inner = root.elementFromPoint(x, y);
    if (!inner || rootOf(inner) !== root) break;
    hit = inner;
  }
  return hit && (areaAt(hit, x, y) ?? hit);
}
