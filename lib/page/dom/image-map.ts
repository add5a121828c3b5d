import { attributeOf, matches, rootOf, selectAll, type Scope } from './tree';

/** The picture on which an image map's area lies. */
export function imageOf(element: Element): Element | undefined {
  const map = element instanceof HTMLAreaElement && element.closest('map');
  if (!map) return undefined;
  return selectAll(rootOf(map) as Scope, 'img[usemap]').find((image) =>
    [`#${map.name}`, `#${map.id}`].includes(attributeOf(image, 'usemap') ?? ''),
  );
}

/** An area's corners on its picture, as x and y in turn. A circle gives those of its box. */
export function cornersOf(area: HTMLAreaElement): number[] {
  const numbers = (area.coords.match(/-?[\d.]+/g) ?? []).map(Number);
  const [x = 0, y = 0, radius = 0] = numbers;
  return /^circ/i.test(area.shape) ? [x - radius, y - radius, x + radius, y + radius] : numbers;
}

function holds(area: HTMLAreaElement, x: number, y: number): boolean {
  if (area.shape === 'default') return true;
  const corners = cornersOf(area);
  const [left = 0, top = 0, right = 0, bottom = 0] = corners;
  const path = new Path2D(/^poly/i.test(area.shape) ? `M${corners.join(' ')}z` : undefined);
  if (/^circ/i.test(area.shape))
    path.arc((left + right) / 2, (top + bottom) / 2, (right - left) / 2, 0, 2 * Math.PI);
  else if (!/^poly/i.test(area.shape)) path.rect(left, top, right - left, bottom - top);
  return !!document.createElement('canvas').getContext('2d')?.isPointInPath(path, x, y);
}

/** Firefox reports the picture at a point, though it sends the mouse to the area there. */
export function areaAt(image: Element, x: number, y: number): Element | undefined {
  if (!matches(image, 'img[usemap]')) return undefined;
  const { left, top } = image.getBoundingClientRect();
  return (selectAll(rootOf(image) as Scope, 'area') as HTMLAreaElement[]).find(
    (area) => imageOf(area) === image && holds(area, x - left, y - top),
  );
}
