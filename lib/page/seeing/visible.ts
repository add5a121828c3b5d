import { imageOf } from '../dom/image-map';
import { drawnParentOf, lineageOf } from '../dom/tree';
import { remembering } from '../dom/unchanging';
import { boxOf, drawnBoxesOf, hasArea, extentOf } from './boxes';
import { clipsContent, containersOf, partInView } from './clipping';

/** Laid out, and not `visibility: hidden`, whatever its size. */
export const isRendered = (element: Element): boolean =>
  Element.prototype.checkVisibility.call(element, { visibilityProperty: true });

/** Whether it clips its content away, as a closed accordion does. */
export const isCollapsed = (element: Element, style = getComputedStyle(element)): boolean =>
  clipsContent(style) && !hasArea(boxOf(element));

/** Whether an element or any of its ancestors passes a test. The rows of a list share the answer for theirs. */
function inLineage(test: (element: Element) => boolean): (element: Element) => boolean {
  const holds = remembering((element: Element): boolean => {
    const parent = drawnParentOf(element);
    return test(element) || (!!parent && holds(parent));
  });
  return holds;
}

const isInCollapsed = inLineage(isCollapsed);

export function isVisible(element: Element): boolean {
  // A closed drop-down draws no options, but a person can get at them.
  const list = element instanceof HTMLOptionElement ? element.closest('select') : null;
  if (list) return getComputedStyle(element).display !== 'none' && isVisible(list);
  if (drawnBoxesOf(element).length === 0) return false;
  const drawn = imageOf(element) ?? element;
  return !isInCollapsed(drawn) || !containersOf(drawn).some((container) => isCollapsed(container));
}

function isCutAway(element: Element): boolean {
  const { clip, clipPath } = getComputedStyle(element);
  return /^rect\(([01]px,? ?){4}\)$/.test(clip) || /^inset\((50|100)%\)$/.test(clipPath);
}

const isInCutAway = inLineage(isCutAway);

/** Cut down to a speck, as what is meant for screen readers or for scripts is. */
export function isSpeck(element: Element): boolean {
  if (element instanceof SVGElement) return false;
  const { width, height } = extentOf(element);
  return (width <= 2 && height <= 2) || isCutAway(element);
}

/** Taken out of the flow, and cut to a speck or sent far off the page, for screen readers alone to find. */
export function isReadAloudOnly(element: Element, style: CSSStyleDeclaration): boolean {
  if (style.position !== 'absolute' && style.position !== 'fixed') return false;
  const { width, height } = boxOf(element);
  return (
    isCutAway(element) ||
    (clipsContent(style) && width <= 2 && height <= 2) ||
    [style.left, style.top].some((offset) => parseFloat(offset) <= -5000)
  );
}

export const isTransparent = (element: Element): boolean =>
  getComputedStyle(element).opacity === '0';

/** Put away by a style that leaves its box: cut to nothing, or transparent and deaf to the mouse. */
export function isPutAway(element: Element): boolean {
  const isDeaf = getComputedStyle(element).pointerEvents === 'none';
  return isInCutAway(element) || (isDeaf && lineageOf(element).some(isTransparent));
}

/** Whether some part of it is within this frame's window, and no ancestor clips that part. */
export const isInViewport = (element: Element): boolean =>
  isVisible(element) && drawnBoxesOf(element).some((box) => hasArea(partInView(element, box)));
