import type { ActionOf, Verb } from '../../bridge/actions';
import type { Attempt } from '../reaching/target';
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
  select,
  submit,
  type,
  upload,
};

/** One try of an action: says what input to send, or what is in the way. */
export const aim = <V extends Verb = Verb>(
  { action, ...rest }: Aim & { action: ActionOf<V> },
  attempt: Attempt,
): ReturnType<PageAction<V>> => ACTIONS[action.verb]({ ...rest, ...action }, attempt);
