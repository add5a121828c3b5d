import type { Step } from '../../bridge/locator';
import { isNotYet } from '../answer';
import type { Outcome } from '../guard/gesture';
import type { Point } from '../reaching/hit-test';
import { firstVisible } from '../reaching/target';

/** What the driver is to send. With neither a point nor keys, the action is complete. */
export interface Plan {
  point?: Point;
  /** Text to type. */
  keys?: string;

  /** Set for a password field. */
  secret?: boolean;
}

export interface Aim {
  steps: Step[];
  /** Ties this try to the call that waits for its outcome. */
  token: number;
  /** The outcome of the previous try, if there was one. */
  previous?: Outcome;
}

export const finderFor =
  (steps: Step[], canSee?: (element: Element) => boolean) => (): Element | undefined => {
    const element = firstVisible(steps, canSee);
    return isNotYet(element) ? undefined : element;
  };
