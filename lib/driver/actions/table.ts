import type { Verb } from '../../bridge/actions';
import { check } from './check';
import { click } from './click';
import type { ActionDescription } from './description';
import { doubleClick } from './double-click';
import { drag } from './drag';
import { fill } from './fill';
import { focus } from './focus';
import { hover } from './hover';
import { press } from './press';
import { rightClick } from './right-click';
import { scrollIntoView } from './scroll-into-view';
import { select } from './select';
import { submit } from './submit';
import { type } from './type';
import { upload } from './upload';

export const ACTIONS: { [V in Verb]: ActionDescription<V> } = {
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
