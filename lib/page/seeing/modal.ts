import type { Position } from '../../bridge/records';
import { elementAt } from '../dom/element-at';
import { closestTo, encloses, lineageOf, rootOf, selectAll } from '../dom/tree';
import { boxOf, hasArea, middleOf, extentOf, overlapOf, windowBox } from './boxes';
import { containersOf, partInView } from './clipping';

const stackAt = ({ x, y }: Position, scope: Element): Element[] =>
  Array.from((rootOf(scope) as Document | ShadowRoot).elementsFromPoint(x, y));

function fillsWindow(element: Element): boolean {
  const { width, height } = overlapOf(boxOf(element), windowBox());
  return width >= window.innerWidth * 0.95 && height >= window.innerHeight * 0.95;
}

/** The uppermost thing that is fixed over the whole window and takes the mouse. */
function findBackdrop(): Element | undefined {
  const point = { x: 1, y: window.innerHeight / 2 };
  const inner = elementAt(point);
  const stack = [...(inner ? [inner] : []), ...stackAt(point, document.documentElement)];
  for (const element of stack) {
    const layer = containersOf(element).at(-1);
    const style = layer && getComputedStyle(layer);
    if (style?.position === 'fixed' && !(Number(style.zIndex) < 0) && fillsWindow(element))
      return element;
  }
  return undefined;
}

/** For what cannot be hit, as far as the outermost positioned ancestor of each can tell. */
function isStackedOver(backdrop: Element, element: Element): boolean {
  const levelOf = (own: Element, other: Element): number => {
    const layer = lineageOf(own)
      .filter((ancestor) => !encloses(ancestor, other))
      .map((ancestor) => getComputedStyle(ancestor))
      .findLast(({ position }) => position !== 'static');
    return layer ? Number(layer.zIndex) || 0 : -1;
  };
  const lead = levelOf(element, backdrop) - levelOf(backdrop, element);
  return (
    lead > 0 ||
    (lead === 0 && !!(backdrop.compareDocumentPosition(element) & Node.DOCUMENT_POSITION_FOLLOWING))
  );
}

function liesUnder(backdrop: Element, element: Element): boolean {
  // What is scrolled out of sight lies as deep as its nearest ancestor in sight.
  for (const ancestor of lineageOf(element)) {
    if (ancestor === backdrop) return false;
    if (encloses(ancestor, backdrop))
      return ancestor !== element && !isStackedOver(backdrop, element);
    const part = partInView(ancestor, extentOf(ancestor));
    if (!hasArea(part)) continue;
    const upper = stackAt(middleOf(part), ancestor).find(
      (hit) => encloses(ancestor, hit) || hit === backdrop || encloses(backdrop, hit),
    );
    if (upper) return !encloses(ancestor, upper);
  }
  return false;
}

/** The open `<dialog>` that makes the rest inert. Of several, it is the one that takes the mouse. */
function findModalDialog(): Element | undefined {
  const hit = elementAt({ x: 1, y: 1 });
  return (hit && closestTo(hit, 'dialog:modal')) ?? selectAll(document, 'dialog:modal').at(-1);
}

/** Gives a test of whether an element is inert or behind a modal, as the page is now. */
export function behindModalTest(): (element: Element) => boolean {
  const dialog = findModalDialog();
  const backdrop = dialog ? undefined : findBackdrop();
  return (element) => {
    const shutIn = closestTo(element, '[inert], dialog:modal');
    if (shutIn && shutIn !== dialog) return true;
    if (dialog) return !encloses(dialog, element);
    return !!backdrop && liesUnder(backdrop, element);
  };
}
