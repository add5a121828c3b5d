// A toast stays, and a tooltip or a menu is shown, for as long as the mouse rests on it or on its button.
// A person whose next target is under one moves the mouse away.
import type { Position } from '../../bridge/records';
import { done, type Answer } from '../answer';
import { elementAt } from '../dom/element-at';
import { encloses, lineageOf, matches } from '../dom/tree';
import { boxOf, isInside, middleOf, windowBox } from '../seeing/boxes';
import { workedBy } from './hit-test';

const DISTANCES = [20, 40, 80, 160, 320, 640];
const DIRECTIONS = 8;

let latest: { cover: Element; element: Element } | undefined;

export const noteCover = (cover: Element, element: Element): void =>
  void (latest = { cover, element });

/** The nearest place to the covered element that is neither on its cover nor on a control. A backdrop leaves none. */
export function pointOffCover(): Answer<Position | null> {
  if (!latest) return done(null);
  const { cover, element } = latest;
  const layer = lineageOf(cover).findLast((part) => !encloses(part, element)) ?? cover;
  const { x, y } = middleOf(boxOf(element));
  const around = DISTANCES.flatMap((distance) =>
    Array.from({ length: DIRECTIONS }, (_, turn) => ({
      x: Math.round(x + distance * Math.cos((2 * Math.PI * turn) / DIRECTIONS)),
      y: Math.round(y + distance * Math.sin((2 * Math.PI * turn) / DIRECTIONS)),
    })),
  );
  const isFree = (point: Position): boolean => {
    const hit = isInside(point, windowBox()) && elementAt(point);
    // What has the mouse now, and does not hold the element, may be what keeps the cover up.
    const isHovered = !!hit && matches(hit, ':hover') && !encloses(hit, element);
    return !!hit && !encloses(layer, hit) && !isHovered && !workedBy(hit);
  };
  return done(around.find(isFree) ?? null);
}
