import type { Verb } from '../../bridge/actions';
import { blur } from './blur';
import { check } from './check';
import { click } from './click';
import type { ActionDescription } from './description';
import { doubleClick } from './double-click';
import { drag } from './drag';
import { drop } from './drop';
import { fill } from './fill';
import { focus } from './focus';
import { hover } from './hover';
import { press } from './press';
import { rightClick } from './right-click';
import { scrollIntoView } from './scroll-into-view';
import { select } from './select';
import { submit } from './submit';
import { tap } from './tap';
import { type } from './type';
import { upload } from './upload';

export const ACTIONS: { [V in Verb]: ActionDescription<V> } = {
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
