import type { Position } from '../../bridge/records';
import { cornersOf, imageOf } from '../dom/image-map';
import { drawnChildrenOf, isElement, lineageOf } from '../dom/tree';

export const boxOf = (element: Element): DOMRect =>
  Element.prototype.getBoundingClientRect.call(element);

export const hasArea = (box: DOMRect): boolean => box.width > 0 && box.height > 0;

export const middleOf = (box: DOMRect): Position => ({
  x: box.x + box.width / 2,
  y: box.y + box.height / 2,
});

export const isInside = ({ x, y }: Position, box: DOMRect): boolean =>
  x >= box.left && x < box.right && y >= box.top && y < box.bottom;

export const windowBox = (): DOMRect => new DOMRect(0, 0, window.innerWidth, window.innerHeight);

export function overlapOf(a: DOMRect, b: DOMRect): DOMRect {
  const [left, top] = [Math.max(a.left, b.left), Math.max(a.top, b.top)];
  const [right, bottom] = [Math.min(a.right, b.right), Math.min(a.bottom, b.bottom)];
  return new DOMRect(left, top, Math.max(0, right - left), Math.max(0, bottom - top));
}

/** Where a node's text, or other content, is drawn. */
export function contentBoxesOf(node: Node): DOMRect[] {
  const range = document.createRange();
  range.selectNodeContents(node);
  return Array.from(range.getClientRects()).filter(hasArea);
}

function areaBox(area: HTMLAreaElement, image: DOMRect): DOMRect {
  if (area.shape === 'default') return image;
  const corners = cornersOf(area);
  const [xs = [], ys = []] = [0, 1].map((axis) => corners.filter((_, at) => at % 2 === axis));
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  return new DOMRect(image.x + left, image.y + top, Math.max(...xs) - left, Math.max(...ys) - top);
}

/** Chromium measures a shape without its stroke, which leaves a level line with no height. */
function strokeBoxes(element: Element, style: CSSStyleDeclaration): DOMRect[] {
  const isStroked =
    element instanceof SVGUseElement ||
    (element instanceof SVGGeometryElement && style.stroke !== 'none');
  if (!isStroked) return [];
  const { x, y, width, height } = boxOf(element);
  const half = parseFloat(style.strokeWidth) / 2;
  if (width + height === 0 || !(half > 0)) return [];
  return [new DOMRect(x - half, y - half, width + 2 * half, height + 2 * half)];
}

/** `content-visibility: hidden`, which `hidden="until-found"` sets. It does nothing to an inline element. */
export const skipsContent = (style: CSSStyleDeclaration): boolean =>
  style.contentVisibility === 'hidden' && !/^(inline|contents|ruby.*)$/.test(style.display);

/** The browser cannot be asked about an element that has no box, and still measures its skipped text. */
const isSkipped = (element: Element): boolean =>
  lineageOf(element).some((ancestor) => skipsContent(getComputedStyle(ancestor)));

/** Where the element is drawn: its own boxes or, when it has none, those of its content. */
export function drawnBoxesOf(element: Element): DOMRect[] {
  if (element instanceof HTMLAreaElement) {
    const image = imageOf(element);
    return image
      ? drawnBoxesOf(image)
          .map((box) => areaBox(element, box))
          .filter(hasArea)
      : [];
  }
  const style = getComputedStyle(element);
  if (style.display === 'contents' ? isSkipped(element) : skipsContent(style)) return [];
  if (style.display !== 'contents') {
    if (!Element.prototype.checkVisibility.call(element)) return [];
    const own = Array.from(Element.prototype.getClientRects.call(element)).filter(hasArea);
    const boxes = own.length > 0 ? own : strokeBoxes(element, style);
    if (boxes.length > 0) return style.visibility === 'visible' ? boxes : [];
    if (style.overflow !== 'visible') return [];
  }
  return drawnChildrenOf(element).flatMap((child) => {
    if (isElement(child)) return drawnBoxesOf(child);
    return style.visibility === 'visible' ? contentBoxesOf(child) : [];
  });
}

/** The smallest box around all that is drawn of the element. */
export function extentOf(element: Element): DOMRect {
  const own = boxOf(element);
  const boxes = hasArea(own) && !imageOf(element) ? [] : drawnBoxesOf(element);
  if (boxes.length === 0) return own;
  const least = (side: 'left' | 'top'): number => Math.min(...boxes.map((box) => box[side]));
  const most = (side: 'right' | 'bottom'): number => Math.max(...boxes.map((box) => box[side]));
  const [left, top] = [least('left'), least('top')];
  return new DOMRect(left, top, most('right') - left, most('bottom') - top);
}
