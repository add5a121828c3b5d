import type { Position } from '../../bridge/records';
import { notYet, type NotYet } from '../answer';
import { describeElement } from '../describing/describe-element';
import { elementAt } from '../dom/element-at';
import { closestTo, drawnChildrenOf, drawnDescendantsOf, encloses } from '../dom/tree';
import { contentBoxesOf, middleOf } from '../seeing/boxes';
import { nestedControlAt, reaches } from './hit-test';
import { noteCover } from './off-cover';
import { pointAt, pointsOn } from './points';
import { scrollings, scrollToPoint } from './scrolling';

export interface AimOptions {
  /** The one place on the element that will do. */
  position?: Position;
  /** Set for a press, which must not work another control inside the element. */
  presses?: boolean;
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
  const details = [`In the way: ${describeElement(cover)}`];
  if (encloses(cover, element)) return { notYet: { reason: 'it was out of reach', details } };
  noteCover(cover, element);
  return { notYet: { reason: 'it was covered', details, isCovered: true } };
}

/** A point in view at which input would reach the element, or else what is in the way. */
export function clearPointOn(
  element: Element,
  { position, presses }: AimOptions = {},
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
export function expose(element: Element, options: AimOptions = {}): Position | NotYet {
  const { position } = options;
  let cover: Element | undefined;
  for (const _ of scrollings(element)) {
    if (position) scrollToPoint(element, () => pointAt(element, position));
    const found = clearPointOn(element, options);
    if ('x' in found) return found;
    if (!cover || encloses(cover, element)) cover = found.cover ?? cover;
  }
  return coveredBy(cover, element);
}
