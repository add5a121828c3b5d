import type { ActionOf, Verb } from '../../bridge/actions';
import { restartChanges } from '../dom/recent-changes';
import { forgetEffect } from '../guard/effect';
import type { Attempt } from '../reaching/target';
import { resumeStages } from '../stages/stages';
import { check } from './check';
import { click } from './click';
import { doubleClick } from './double-click';
import { drag } from './drag';
import { fill } from './fill';
import { focus } from './focus';
import { hover } from './hover';
import type { Aim, PageAction } from './plan';
import { press } from './press';
import { rightClick } from './right-click';
import { scrollIntoView } from './scroll-into-view';
import { select } from './select';
import { submit } from './submit';
import { type } from './type';
import { upload } from './upload';

const ACTIONS: { [V in Verb]: PageAction<V> } = {
  check,
  click,
  doubleClick,
  drag,
  fill,
  focus,
  hover,
  press,
  rightClick,
  scrollIntoView,
  select,
  submit,
  type,
  upload,
};

let latestCall: number | undefined;

/** One try of an action: says what input to send, or what is in the way. */
export function aim<V extends Verb = Verb>(
  { action, ...rest }: Aim & { action: ActionOf<V> },
  attempt: Attempt,
): ReturnType<PageAction<V>> {
  if (rest.call !== latestCall) forgetEffect();
  // What changes while it waits for its element is not its doing.
  if (rest.call !== latestCall || !rest.previous) restartChanges();
  latestCall = rest.call;
  return resumeStages(rest, attempt) ?? ACTIONS[action.verb]({ ...rest, ...action }, attempt);
}
