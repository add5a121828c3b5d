import type { Position } from '../../bridge/records';
import { notYet, type NotYet } from '../answer';
import { describeElement } from '../describing/describe-element';
import { elementAt } from '../dom/element-at';
import { imageOf } from '../dom/image-map';
import { closestTo, drawnChildrenOf, drawnDescendantsOf, encloses, lineageOf } from '../dom/tree';
import { boxOf, contentBoxesOf, isInside, middleOf, windowBox } from '../seeing/boxes';
import { containersOf } from '../seeing/clipping';
import { nestedControlAt, reaches } from './hit-test';
import { pointAt, pointsOn } from './points';

export interface Manner {
  /** The one place on the element that will do. */
  position?: Position;
  /** Set for a press, which must not work another control inside the element. */
  presses?: boolean;
}

export const scrollElementTo = (element: Element, place: ScrollLogicalPosition): void =>
  Element.prototype.scrollIntoView.call(imageOf(element) ?? element, {
    block: place,
    inline: place,
    behavior: 'instant',
  });

/** Scrolls one point of an element, which may be larger than the window, to the middle of the view. */
export function scrollToPoint(element: Element, locatePoint: () => Position): void {
  for (const scroller of [...containersOf(element).slice(1), window]) {
    const view = scroller instanceof Element ? boxOf(scroller) : windowBox();
    const [point, middle] = [locatePoint(), middleOf(view)];
    if (isInside(point, view)) continue;
    scroller.scrollBy({ left: point.x - middle.x, top: point.y - middle.y, behavior: 'instant' });
  }
}

/** Scrolls, a step at a time, to each position at which the element might be clear. */
export function* scrollings(element: Element): Generator<void> {
  yield;
  for (const place of ['center', 'end', 'start'] as const) {
    scrollElementTo(element, place);
    yield;
  }
  // Between a sticky header and a sticky footer, the gap may be anywhere.
  const scroller = lineageOf(element)
    .slice(1)
    .find(
      (ancestor) =>
        ancestor.scrollHeight > ancestor.clientHeight &&
        ancestor !== document.body &&
        /auto|scroll/.test(getComputedStyle(ancestor).overflowY),
    );
  const view = scroller ? boxOf(scroller) : new DOMRect(0, 0, 0, window.innerHeight);
  for (let tenth = 1; tenth < 10; tenth++) {
    const box = boxOf(element);
    const top = box.top + box.height / 2 - (view.top + (view.height * tenth) / 10);
    (scroller ?? window).scrollBy({ top, behavior: 'instant' });
    yield;
  }
  Element.prototype.scrollIntoView.call(element, { block: 'center', behavior: 'instant' });
}

export function coveredBy(cover: Element | null | undefined, element: Element): NotYet {
  if (!cover) return notYet('it was outside the window, and scrolling did not bring it in');
  if (getComputedStyle(element).pointerEvents === 'none') {
    return notYet('it ignored the mouse (pointer-events: none)');
  }
  if (closestTo(element, '[inert]')) {
    return notYet('it was inert');
  }
  if (encloses(element, cover)) {
    return notYet('every part of it was another control', `In the way: ${describeElement(cover)}`);
  }
  const reason = encloses(cover, element) ? 'it was out of reach' : 'it was covered';
  return notYet(reason, `In the way: ${describeElement(cover)}`);
}

/** A point in view at which input would reach the element, or else what is in the way. */
export function clearPointOn(
  element: Element,
  { position, presses }: Manner = {},
): Position | { cover?: Element } {
  let cover: Element | undefined;
  const nested = new Map<Element, Position>();
  for (const point of position ? [pointAt(element, position)] : pointsOn(element)) {
    const hit = elementAt(point);
    if (!hit || !reaches(hit, element, point)) {
      if (hit && (!cover || encloses(cover, element))) cover = hit;
      continue;
    }
    const control = presses && !position && nestedControlAt(hit, element);
    if (!control) return point;
    if (!nested.has(control)) nested.set(control, point);
  }
  // One control that fills the element, like a card's link, is what a person's click would work.
  const [first, second] = nested;
  if (first && !second && !cover) return first[1];
  return (first && ownTextPointOf(element)) ?? { cover: cover ?? first?.[0] };
}

/** Between controls that crowd a container, its own words may still be free. */
function ownTextPointOf(container: Element): Position | undefined {
  return [container, ...drawnDescendantsOf(container).slice(0, 200)]
    .flatMap((part) => drawnChildrenOf(part).filter((child) => child instanceof Text))
    .flatMap(contentBoxesOf)
    .map(middleOf)
    .map(({ x, y }) => ({ x: Math.floor(x), y: Math.floor(y) }))
    .find((point) => {
      const hit = elementAt(point);
      return hit && encloses(container, hit) && !nestedControlAt(hit, container);
    });
}

/** A point at which input would reach the element, scrolling if there is none in view. */
export function expose(element: Element, manner: Manner = {}): Position | NotYet {
  const { position } = manner;
  let cover: Element | undefined;
  for (const _ of scrollings(element)) {
    if (position) scrollToPoint(element, () => pointAt(element, position));
    const found = clearPointOn(element, manner);
    if ('x' in found) return found;
    if (!cover || encloses(cover, element)) cover = found.cover ?? cover;
  }
  return coveredBy(cover, element);
}
