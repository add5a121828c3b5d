import type { LocatorStep } from '../../bridge/locator';
import type { Position } from '../../bridge/records';
import { isNotYet, notYet, type NotYet } from '../answer';
import { listElements } from '../describing/near-misses';
import { isConnected } from '../dom/tree';
import { isEnabled } from '../seeing/state';
import { isShown, preferred } from '../seeing/usable';
import { locate, noSuchElement } from '../selectors/locate';
import { expose, type AimOptions } from './expose';
import { isFading, motionOf, type MotionCheck } from './motion';

/** How an operation is being tried. */
export interface Attempt {
  /** Milliseconds of the wait that are left, and that there were to begin with. */
  patience: { left: number; total: number };
  /** False where the page has no timers or events, as with scripts turned off in Chromium. */
  runsScripts: boolean;
  /** `config.idle.timers`. */
  longestTimer: number;
  /** Whether an animation that holds an action up may be ended early. */
  skipsAnimations: boolean;
}

export interface Target {
  element: Element;
  point: Position;
  /** False for an element that never stops moving. */
  still: boolean;
  /** Set where the test chose the point. */
  isExact: boolean;
}

/** The match that a person would use, if they can see it. */
export function findTarget(steps: LocatorStep[], canSee = isShown): Element | NotYet {
  const found = locate(steps);
  if (isNotYet(found)) return found;
  const best = preferred(found);
  if (!best) return noSuchElement(steps);
  const element = canSee(best) ? best : found.find(canSee);
  if (!element) return notYet('it was hidden', ...listElements('Found:', found));
  // A dialog that is fading out still stands in front of its namesakes.
  if (element !== found.find(canSee) && isFading(element)) return notYet('it was still fading');
  return element;
}

export const refuseDisabled = (element: Element): NotYet | undefined =>
  isEnabled(element) ? undefined : notYet('it was disabled', ...listElements('Found:', [element]));

/** Waits for nothing: says whether the element is at rest and uncovered now, and where. */
export async function reach(
  element: Element,
  attempt: Attempt,
  { motionCheck = 'any motion', ...options }: AimOptions & { motionCheck?: MotionCheck } = {},
): Promise<Target | NotYet> {
  const motion = attempt.runsScripts
    ? await motionOf(element, attempt.patience, motionCheck)
    : 'still';
  if (motion === 'moving') return { notYet: { reason: 'it was still moving', isMoving: true } };
  if (!isConnected(element)) return notYet('the page kept replacing it');
  const point = expose(element, options);
  return isNotYet(point)
    ? point
    : { element, point, still: motion === 'still', isExact: !!options.position };
}

export const finderFor =
  (steps: LocatorStep[], canSee?: (element: Element) => boolean) => (): Element | undefined => {
    const element = findTarget(steps, canSee);
    return isNotYet(element) ? undefined : element;
  };
