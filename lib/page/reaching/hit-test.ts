import { encloses, lineageOf, matches, rootOf, shadowOf } from '../dom/tree';

export interface Point {
  x: number;
  y: number;
}

const INTERACTIVE = `a[href], button, input, select, textarea, summary, label, [onclick],
  [role~=button], [role~=link], [role~=checkbox], [role~=option], [role~=menuitem], [role~=tab]`;

export function elementAt({ x, y }: Point): Element | null {
  let hit = document.elementFromPoint(x, y);
  for (let root = hit && shadowOf(hit); root; root = shadowOf(hit as Element)) {
    const inner = root.elementFromPoint(x, y);
    if (!inner || rootOf(inner) !== root) break;
    hit = inner;
  }
  return hit;
}

/** The innermost link, button or the like that input on `hit` would work. */
const workedBy = (hit: Element): Element | undefined =>
  lineageOf(hit).find((element) => matches(element, INTERACTIVE));

/** Whether input on `hit` is input on `target`. */
export function reaches(hit: Element, target: Element, point?: Point): boolean {
  if (encloses(target, hit)) return true;
  const worked = workedBy(hit);
  if (worked instanceof HTMLLabelElement && worked.control === target) return true;
  // Bare text in a slot is reported as its host, though it is drawn inside the shadow root.
  const root = shadowOf(hit);
  if (!root || !point || !encloses(hit, target)) return false;
  const drawn = Array.from(root.elementsFromPoint(point.x, point.y)).find(
    (element) => rootOf(element) === root,
  );
  return drawn !== undefined && encloses(target, drawn);
}

/** Whether `hit` is a control of its own inside the control `target`, like a link in a label. */
export function isNestedControl(hit: Element, target: Element): boolean {
  const worked = workedBy(hit);
  if (!worked || worked === target || !matches(target, INTERACTIVE)) return false;
  if (target instanceof HTMLLabelElement && target.control === worked) return false;
  return encloses(target, worked);
}
