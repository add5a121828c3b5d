import { lineageOf, matches } from '../dom/tree';
import { boxOf, overlapOf, windowBox } from './boxes';

export const clipsContent = (style: CSSStyleDeclaration): boolean =>
  style.overflow !== 'visible' && !['inline', 'contents'].includes(style.display);

const holdsFixedContent = (style: CSSStyleDeclaration): boolean =>
  [style.transform, style.translate, style.scale, style.filter].some((value) => value !== 'none');

/** The element and the ancestors that it is laid out in, which a positioned element skips some of. */
export function containersOf(element: Element): Element[] {
  const containers: Element[] = [];
  let position = 'static';
  for (const ancestor of lineageOf(element)) {
    // The overflow of these two applies to the window.
    if (ancestor === document.body || ancestor === document.documentElement) break;
    const style = getComputedStyle(ancestor);
    const isSkipped =
      position === 'fixed' || (position === 'absolute' && style.position === 'static');
    if (isSkipped && !holdsFixedContent(style)) continue;
    containers.push(ancestor);
    position = style.position;
    if (position !== 'static' && matches(ancestor, ':modal, :popover-open')) break;
  }
  return containers;
}

const CLIPPING = /hidden|clip|auto|scroll/;

/** What is left of a box in `container`, along the axes on which that clips. */
export function clipBy(container: Element, box: DOMRect): DOMRect {
  const style = getComputedStyle(container);
  const isShaped = style.clipPath !== 'none' || /paint|strict|content/.test(style.contain);
  if (!clipsContent(style) && !isShaped && !(container instanceof SVGSVGElement)) return box;
  const edge = boxOf(container);
  const across = isShaped || CLIPPING.test(style.overflowX) ? edge : box;
  const down = isShaped || CLIPPING.test(style.overflowY) ? edge : box;
  return overlapOf(box, new DOMRect(across.x, down.y, across.width, down.height));
}

/** The part of one of the element's boxes that neither an ancestor nor the window cuts off. */
export const partInView = (element: Element, box: DOMRect): DOMRect =>
  containersOf(element)
    .slice(1)
    .reduce((rest, container) => clipBy(container, rest), overlapOf(box, windowBox()));
