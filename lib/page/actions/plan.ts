import type { ActionOf, Verb } from '../../bridge/actions';
import type { Step } from '../../bridge/locator';
import type { Answer } from '../answer';
import type { Outcome } from '../guard/gesture';
import type { Point } from '../reaching/hit-test';
import type { Attempt } from '../reaching/target';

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

/** Waits for nothing: checks that the action can be done now, arms the guard, and gives the plan. */
export type PageAction<V extends Verb> = (
  args: Aim & ActionOf<V>,
  attempt: Attempt,
) => Answer<Plan> | Promise<Answer<Plan>>;
