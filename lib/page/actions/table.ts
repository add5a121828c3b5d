import type { ActionOf, Verb } from '../../bridge/actions';
import type { Answer } from '../answer';
import { forgetFills, noteActionBegun, refuseUndoneFill } from '../fields/later-undo';
import { forgetEffect } from '../guard/effect';
import { restartChanges } from '../idle/recent-changes';
import type { Attempt } from '../reaching/target';
import { resumeStages } from '../stages/stages';
import { check } from './check';
import { click } from './click';
import { doubleClick } from './double-click';
import { drag } from './drag';
import { fill } from './fill';
import { focus } from './focus';
import { hover } from './hover';
import type { Aim, PageAction, Plan } from './plan';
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

/** These send no form, so the fields that were filled before must go on holding their text. */
const KEEPING_FILLS: Verb[] = ['check', 'fill', 'focus', 'hover', 'scrollIntoView', 'select'];

let latestCall: number | undefined;

/** One try of an action: says what input to send, or what is in the way. */
export async function aim<V extends Verb = Verb>(
  { action, ...rest }: Aim & { action: ActionOf<V> },
  attempt: Attempt,
): Promise<Answer<Plan>> {
  if (rest.call !== latestCall) {
    forgetEffect();
    noteActionBegun();
  }
  // What changes while it waits for its element is not its doing.
  if (rest.call !== latestCall || !rest.previous) restartChanges();
  latestCall = rest.call;
  // `fill` does this once it knows its field, which may be the one to be put right.
  if (action.verb !== 'fill' && !rest.previous) refuseUndoneFill();
  const answer = await (resumeStages(rest, attempt) ??
    ACTIONS[action.verb]({ ...rest, ...action }, attempt));
  if ('done' in answer && !KEEPING_FILLS.includes(action.verb)) forgetFills();
  return answer;
}
