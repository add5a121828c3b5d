import { drawnChildrenOf, isElement, lineageOf, matches } from '../dom/tree';

export const boxOf = (element: Element): DOMRect =>
  Element.prototype.getBoundingClientRect.call(element);

const hasArea = (box: DOMRect): boolean => box.width > 0 && box.height > 0;

function textBoxes(node: Node): DOMRect[] {
  const range = document.createRange();
  range.selectNode(node);
  return Array.from(range.getClientRects()).filter(hasArea);
}

/** Where the element is drawn: its own boxes or, when it has none, those of its content. */
export function drawnBoxesOf(element: Element): DOMRect[] {
  const style = getComputedStyle(element);
  if (style.display !== 'contents') {
    if (!Element.prototype.checkVisibility.call(element)) return [];
    const boxes = Array.from(Element.prototype.getClientRects.call(element)).filter(hasArea);
    if (boxes.length > 0) return style.visibility === 'visible' ? boxes : [];
    if (style.overflow !== 'visible') return [];
  }
  return drawnChildrenOf(element).flatMap((child) => {
    if (isElement(child)) return drawnBoxesOf(child);
    return style.visibility === 'visible' ? textBoxes(child) : [];
  });
}

/** Whether an ancestor clips the element away, as a closed accordion does. */
function isCollapsed(element: Element): boolean {
  let escapes = false;
  for (const ancestor of lineageOf(element)) {
    // The overflow of these two applies to the window.
    if (ancestor === document.body || ancestor === document.documentElement) break;
    const style = getComputedStyle(ancestor);
    const clips = style.overflow !== 'visible' && !['inline', 'contents'].includes(style.display);
    if (style.position !== 'static') escapes = false;
    if (clips && !escapes && !hasArea(boxOf(ancestor))) return true;
    if (style.position === 'fixed') break;
    if (style.position === 'absolute') escapes = true;
  }
  return false;
}

export function isVisible(element: Element): boolean {
  // A closed drop-down draws no options, but a person can get at them.
  const list = element instanceof HTMLOptionElement ? element.closest('select') : null;
  if (list) return getComputedStyle(element).display !== 'none' && isVisible(list);
  if (matches(element, 'area')) return false;
  return drawnBoxesOf(element).length > 0 && !isCollapsed(element);
}
