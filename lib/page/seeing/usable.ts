import { closestTo, matches } from '../dom/tree';
import { boxOf, hasArea, extentOf, overlapOf, windowBox } from './boxes';
import { clipBy, clipsContent, containersOf } from './clipping';
import { isToggle } from './controls';
import { behindModalTest } from './modal';
import { editorOf, standInOf, widgetOf } from './stand-in';
import { isPutAway, isSpeck, isVisible } from './visible';

/** Whether a box lies beyond where scrolling starts. A reversed or right-to-left box starts at its other end. */
function isBeforeStart(box: DOMRect, scroller: Element, style: CSSStyleDeclaration): boolean {
  const edge = boxOf(scroller);
  const flow = style.display.endsWith('flex') ? style.flexDirection : '';
  const startsRight =
    (style.direction === 'rtl') !== (flow === 'row-reverse') || style.writingMode.endsWith('-rl');
  const [top, left] = [scroller.scrollTop, scroller.scrollLeft];
  const isBeyondDown =
    flow === 'column-reverse' ? box.top + top >= edge.bottom : box.bottom + top <= edge.top;
  const isBeyondAcross = startsRight
    ? box.left + left >= edge.right
    : box.right + left <= edge.left;
  const isClippedBelow = style.overflowY === 'clip' && box.top >= edge.bottom;
  return (
    (style.overflowY !== 'visible' && (isBeyondDown || isClippedBelow)) ||
    (style.overflowX !== 'visible' && isBeyondAcross)
  );
}

/** Set aside where no scrolling brings it back: a closed drawer, a carousel's other slides. */
function isParked(element: Element): boolean {
  const containers = containersOf(element);
  let box = extentOf(element);
  for (const container of containers.slice(1)) {
    const style = getComputedStyle(container);
    if (!clipsContent(style)) continue;
    const edge = boxOf(container);
    const isBeside = box.left >= edge.right || box.right <= edge.left;
    if (isBeside && /hidden|clip/.test(style.overflowX)) return true;
    if (hasArea(edge) && isBeforeStart(box, container, style)) return true;
    // Scrolling could bring it to any place in this container.
    box = clipBy(container, box);
    if (!hasArea(box)) box = edge;
  }
  const outermost = containers.at(-1);
  if (outermost && getComputedStyle(outermost).position === 'fixed')
    return !hasArea(overlapOf(box, windowBox()));
  const scrollsAcross = ![document.documentElement, document.body].some(
    (root) => root && /hidden|clip/.test(getComputedStyle(root).overflowX),
  );
  const startsLeft = getComputedStyle(document.documentElement).direction === 'ltr';
  const [isLeft, isRight] = [
    box.right + (startsLeft || !scrollsAcross ? window.scrollX : Infinity) <= 0,
    box.left + (startsLeft && scrollsAcross ? -Infinity : window.scrollX) >= window.innerWidth,
  ];
  return isLeft || isRight || box.bottom + window.scrollY <= 0;
}

/** What a person could click to work a control: itself, its label, or what is drawn in its place. */
export function handlesOf(control: Element): Element[] {
  const labels = isToggle(control) ? Array.from(control.labels ?? []) : [];
  const standIn = standInOf(control);
  // A replaced select may still lie somewhere, but it is not what the page answers to.
  const own = standIn && control instanceof HTMLSelectElement ? [] : [control];
  const drawn = standIn ? [standIn] : [];
  // A page that keeps the state itself hears its own switch, and may undo what a label's click does.
  const isScripted = standIn && matches(control, '[aria-checked]') && boxOf(standIn).width < 100;
  return [...own, ...(isScripted ? [...drawn, ...labels] : [...labels, ...drawn])].filter(
    isVisible,
  );
}

/** Whether a person could see it, or something that works it. */
export function isShown(element: Element): boolean {
  if (isVisible(element)) return true;
  const list = element instanceof HTMLOptionElement && element.closest('select');
  return list ? !!standInOf(list) : handlesOf(element).length > 0;
}

/** From the best match to the worst. */
const Rank = { usable: 0, replaced: 1, behindModal: 2, setAside: 3, hidden: 4 };

function rankOf(element: Element, isBehindModal: (element: Element) => boolean): number {
  if (!isShown(element)) return Rank.hidden;
  const control = (element instanceof HTMLOptionElement && element.closest('select')) || element;
  const handles = handlesOf(control).filter(
    (handle) =>
      !closestTo(handle, '[aria-hidden=true]') &&
      !isSpeck(handle) &&
      !isPutAway(handle) &&
      !isParked(handle),
  );
  if (handles.length === 0) return Rank.setAside;
  if (handles.every(isBehindModal)) return Rank.behindModal;
  return (widgetOf(control) ?? editorOf(control)) ? Rank.replaced : Rank.usable;
}

/** Gives a test of whether a person could use an element, as the page is now. */
export function usableTest(): (element: Element) => boolean {
  let test: ReturnType<typeof behindModalTest> | undefined;
  const isBehindModal = (element: Element): boolean => (test ??= behindModalTest())(element);
  return (element) => rankOf(element, isBehindModal) <= Rank.replaced;
}

/** The match that actions, reads and assertions are about: the first that a person could use. */
export function preferred(found: Element[]): Element | undefined {
  if (found.length < 2) return found[0];
  const isBehindModal = behindModalTest();
  let best = { element: found[0], rank: Rank.hidden };
  for (const element of found) {
    const rank = rankOf(element, isBehindModal);
    if (rank === Rank.usable) return element;
    if (rank < best.rank) best = { element, rank };
  }
  return best.element;
}
