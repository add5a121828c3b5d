import { isNotYet } from '../answer';
import { chooseOption } from '../drop-downs/choose';
import { unlessPressSufficed } from '../guard/lone-press';
import { aimAtControl } from '../reaching/aim-mouse';
import { findTarget } from '../reaching/target';
import type { PageAction } from './plan';

export const click: PageAction<'click'> = (aim, attempt) => {
  const element = findTarget(aim.steps);
  if (isNotYet(element)) return unlessPressSufficed(aim.previous, element);
  if (element instanceof HTMLOptionElement) return chooseOption(element, true, aim, attempt);
  return aimAtControl(element, 'click', aim, attempt);
};
