import type { Step } from '../../bridge/locator';
import { isNotYet, notYet, type NotYet } from '../answer';
import { listElements } from '../describing/near-misses';
import { isConnected } from '../dom/tree';
import { isEnabled } from '../seeing/state';
import { isVisible } from '../seeing/visible';
import { locate, noSuchElement } from '../selectors/locate';
import { expose } from './expose';
import type { Point } from './hit-test';
import { motionOf } from './motion';

/** How an operation is being tried. */
export interface Attempt {
  /** Milliseconds of the wait that are left, and that there were to begin with. */
  patience: { left: number; total: number };
  /** False where the page has no timers or events, as with scripts turned off in Chromium. */
  runsScripts: boolean;
}

export interface Target {
  element: Element;
  point: Point;
  /** False for an element that never stops moving. */
  still: boolean;
}

/** The first match that a person could see. */
export function firstVisible(steps: Step[], canSee = isVisible): Element | NotYet {
  const found = locate(steps);
  if (isNotYet(found)) return found;
  if (found.length === 0) return noSuchElement(steps);
  return found.find(canSee) ?? notYet('it was hidden', ...listElements('Found:', found));
}

export const refuseDisabled = (element: Element): NotYet | undefined =>
  isEnabled(element) ? undefined : notYet('it was disabled', ...listElements('Found:', [element]));

/** Waits for nothing: says whether the element is at rest and uncovered now, and where. */
export async function reach(
  element: Element,
  attempt: Attempt,
  suspicious = false,
): Promise<Target | NotYet> {
  const motion = attempt.runsScripts
    ? await motionOf(element, attempt.patience, suspicious)
    : 'still';
  if (motion === 'moving') return notYet('it was still moving');
  if (!isConnected(element)) return notYet('the page kept replacing it');
  const point = expose(element);
  return isNotYet(point) ? point : { element, point, still: motion === 'still' };
}

export const finderFor =
  (steps: Step[], canSee?: (element: Element) => boolean) => (): Element | undefined => {
    const element = firstVisible(steps, canSee);
    return isNotYet(element) ? undefined : element;
  };
