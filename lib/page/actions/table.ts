import type { ActionOf, Verb } from '../../bridge/actions';
import type { Answer } from '../answer';
import { forgetValues, noteActionBegun, refuseUndoneValue } from '../fields/later-undo';
import { forgetEffect } from '../guard/effect';
import { noteCaretAction } from '../guard/placed-caret';
import { restartChanges } from '../idle/recent-changes';
import type { Attempt } from '../reaching/target';
import { resumeStages } from '../stages/stages';
import { blur } from './blur';
import { check } from './check';
import { click } from './click';
import { doubleClick } from './double-click';
import { drag } from './drag';
import { drop } from './drop';
import { fill } from './fill';
import { focus } from './focus';
import { hover } from './hover';
import type { Aim, PageAction, InputPlan } from './plan';
import { press } from './press';
import { rightClick } from './right-click';
import { scrollIntoView } from './scroll-into-view';
import { select } from './select';
import { submit } from './submit';
import { tap } from './tap';
import { type } from './type';
import { upload } from './upload';

const ACTIONS: { [V in Verb]: PageAction<V> } = {
  blur,
  check,
  click,
  doubleClick,
  drag,
  drop,
  fill,
  focus,
  hover,
  press,
  rightClick,
  scrollIntoView,
  select,
  submit,
  tap,
  type,
  upload,
};

/** These send no form, so the fields that were filled before must go on holding their values. */
const KEEPING_VALUES: Verb[] = ['check', 'fill', 'focus', 'hover', 'scrollIntoView', 'select'];

/** These look for an undone value once they know their field, which may be the one to be put right. */
const SETTING_VALUES: Verb[] = ['check', 'fill', 'select'];

let latestCall: number | undefined;

/** One try of an action: says what input to send, or what is in the way. */
export async function aim<V extends Verb = Verb>(
  { action, ...rest }: Aim & { action: ActionOf<V> },
  attempt: Attempt,
): Promise<Answer<InputPlan>> {
  if (rest.call !== latestCall) {
    forgetEffect();
    noteActionBegun();
    noteCaretAction(action);
  }
  // What changes while it waits for its element is not its doing.
  if (rest.call !== latestCall || !rest.previous) restartChanges();
  latestCall = rest.call;
  if (!SETTING_VALUES.includes(action.verb) && !rest.previous) refuseUndoneValue();
  const answer = await (resumeStages(rest, attempt) ??
    ACTIONS[action.verb]({ ...rest, ...action }, attempt));
  if ('done' in answer && !KEEPING_VALUES.includes(action.verb)) forgetValues();
  return answer;
}
