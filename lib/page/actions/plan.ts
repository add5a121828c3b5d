import type { ActionOf, Verb } from '../../bridge/actions';
import type { LocatorStep } from '../../bridge/locator';
import type { Position } from '../../bridge/records';
import type { Answer } from '../answer';
import type { Outcome } from '../guard/gesture';
import type { Attempt } from '../reaching/target';

/** What the driver is to send. With no input and nothing to follow, the action is complete. */
export interface InputPlan {
  point?: Position;
  /** Text to type. */
  keys?: string;
  /** Keys to hold down together. */
  chord?: string[];
  /** Set to have the page aim again afterwards, whether the input lands or not. */
  continues?: boolean;
  /** Set with `continues` where this input may complete the action, and so may lead to another page. */
  maySuffice?: boolean;
  /** Set for a password field. */
  secret?: boolean;
}

export interface Aim {
  steps: LocatorStep[];
  /** The same for all the tries of one action. */
  call: number;
  /** Ties this try to the call that waits for its outcome. */
  token: number;
  /** The outcome of the latest input, if there has been any. */
  previous?: Outcome;
}

/** Waits for nothing: checks that the action can be done now, arms the guard, and gives the plan. */
export type PageAction<V extends Verb> = (
  args: Aim & ActionOf<V>,
  attempt: Attempt,
) => Answer<InputPlan> | Promise<Answer<InputPlan>>;
