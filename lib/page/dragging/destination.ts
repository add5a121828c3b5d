import type { LocatorStep } from '../../bridge/locator';
import type { Position } from '../../bridge/records';
import { done, isNotYet, notYet, type Answer, type NotYet } from '../answer';
import {
  drawnDescendantsOf,
  drawnParentOf,
  encloses,
  isConnected,
  lineageOf,
  tagOf,
  textContentOf,
} from '../dom/tree';
import { clearPointOn } from '../reaching/expose';
import { pointAt } from '../reaching/points';
import { finderFor, findTarget, reach, type Attempt } from '../reaching/target';
import { boxOf, isInside, middleOf, extentOf } from '../seeing/boxes';
import { textOf } from '../seeing/text';
import { isShown } from '../seeing/usable';

/** What the driver knows of a drag. */
export interface DragAim {
  from: Position;
  steps: LocatorStep[];
  position?: Position;
}

/** The place that a list's item had. Items make way for what is dragged, so the place is the aim. */
let slot: { list: Element; offset: Position } | undefined;
let source: Element | undefined;
let fixed: { destination: Element; text: string } | undefined;

const fix = (destination: Element): Element =>
  (fixed = { destination, text: textContentOf(destination) }).destination;

/** Finds both ends before the press, since a placeholder or a copy that the drag adds may match too. */
export function fixDrag(dragged: Element | undefined, steps: LocatorStep[]): void {
  source = dragged;
  fixed = undefined;
  const destination = finderFor(steps)();
  if (destination) fix(destination);
}

/** It is looked up again only if it has yet to appear, or for a twin that the page has drawn. */
function destinationOf(steps: LocatorStep[]): Element | NotYet {
  if (fixed && isConnected(fixed.destination))
    return isShown(fixed.destination) ? fixed.destination : notYet('it was hidden');
  const found = findTarget(steps);
  if (isNotYet(found)) return found;
  const byPosition = steps.some(({ kind }) => kind === 'nth');
  if (fixed && byPosition && textContentOf(found) !== fixed.text)
    return notYet('the page took it away, and another had its position');
  return fix(found);
}

/** What is being dragged has often been given classes of its own by now. */
const isAlike = (dragged: Element, other: Element): boolean =>
  tagOf(dragged) === tagOf(other) &&
  (other.classList.length === 0 || dragged.classList.contains(other.classList[0] ?? '')) &&
  Math.abs(boxOf(dragged).width - boxOf(other).width) < boxOf(dragged).width / 2;

/** Whether the page has put the source in the destination's place, and so beside the destination. */
function hasTakenPlace(destination: Element, mouse: Position): boolean {
  const parent = source && drawnParentOf(source);
  if (!source || !parent || !encloses(parent, destination)) return false;
  const { position, transform } = getComputedStyle(source);
  return /static|relative/.test(position) && transform === 'none' && isInside(mouse, boxOf(source));
}

/** A grip or a cell, which each item has in the same place, and which carries the whole item. */
function isHandleOf(part: Element, item: Element, otherItem: Element): boolean {
  const [own, other] = [item, otherItem].map((one) => drawnDescendantsOf(one));
  const isSmall = boxOf(part).width < boxOf(item).width / 2;
  const twin = other?.[own?.indexOf(part) ?? -1];
  return isSmall && !!twin && isAlike(part, twin) && boxOf(item).width > boxOf(item).height;
}

/** The item that holds the destination, if it is of a kind with the item that is being dragged. */
function itemAround(destination: Element): Element | undefined {
  if (!source) return undefined;
  const own = lineageOf(source).filter((part) => !encloses(part, destination));
  const other = lineageOf(destination).filter((part) => !encloses(part, source as Element));
  const [ownTop, otherTop] = [own.at(-1), other.at(-1)];
  const areAlike = !!ownTop && !!otherTop && isAlike(ownTop, otherTop);
  if (areAlike && isHandleOf(source, ownTop, otherTop)) return otherTop;
  const areNeighbours = areAlike && own.length === other.length;
  if (!areNeighbours && !isAlike(source, destination)) return undefined;
  // In another list, it is the outermost box that holds no other text than the destination shows.
  return other.findLast(
    (part) =>
      textOf(part) === textOf(destination) &&
      boxOf(part).height < boxOf(destination).height * 4 + 40,
  );
}

/** Many lists make way only once the mouse is past an item's middle. */
function pastTheMiddle(item: Element, from: Position, point: Position): Position {
  const box = boxOf(item);
  const list = drawnParentOf(item);
  if (!list || !source || !encloses(list, source))
    return { x: point.x, y: Math.round(point.y - box.height / 5) };
  const [across, down] = [point.x - from.x, point.y - from.y];
  return Math.abs(down) >= box.height / 2
    ? { x: point.x, y: Math.round(middleOf(box).y + (Math.sign(down) * box.height) / 5) }
    : { x: Math.round(middleOf(box).x + (Math.sign(across) * box.width) / 5), y: point.y };
}

function settleOn(destination: Element, point: Position, { from, position }: DragAim): Position {
  const item = itemAround(destination);
  const list = item && drawnParentOf(item);
  if (!item || !list) return point;
  const biased = position ? point : pastTheMiddle(item, from, point);
  const aim =
    isInside(biased, extentOf(destination)) || isInside(biased, boxOf(item)) ? biased : point;
  const { x, y } = boxOf(list);
  slot = { list, offset: { x: aim.x - x + list.scrollLeft, y: aim.y - y + list.scrollTop } };
  return aim;
}

/** Looks before anything has moved, and gives where the destination is if it is in view. */
export function firstSightOf(aim: DragAim): Position | undefined {
  slot = undefined;
  const destination = fixed?.destination;
  const point = destination && clearPointOn(destination, aim);
  return destination && point && 'x' in point ? settleOn(destination, point, aim) : undefined;
}

/** Where to let go. Asked midway through the drag, since a drop zone may appear only then. */
export async function aimDrop(
  aim: DragAim & { mouse?: Position },
  attempt: Attempt,
): Promise<Answer<Position>> {
  if (slot && isConnected(slot.list)) {
    const { list, offset } = slot;
    const { x, y } = boxOf(list);
    return done({
      x: Math.round(x + offset.x - list.scrollLeft),
      y: Math.round(y + offset.y - list.scrollTop),
    });
  }
  const destination = destinationOf(aim.steps);
  if (aim.mouse) {
    // A drop zone may give way to a preview.
    if (isNotYet(destination) || hasTakenPlace(destination, aim.mouse)) return done(aim.mouse);
    // What is dragged hides what it is over, so boxes have to tell.
    if (aim.position) return done(pointAt(destination, aim.position));
    if (isInside(aim.mouse, extentOf(destination))) return done(aim.mouse);
  }
  const target = isNotYet(destination) ? destination : await reach(destination, attempt, aim);
  if (!isNotYet(target)) return done(settleOn(target.element, target.point, aim));
  return { notYet: { ...target.notYet, reason: `at its destination, ${target.notYet.reason}` } };
}
