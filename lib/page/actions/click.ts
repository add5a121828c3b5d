import { done, isNotYet } from '../answer';
import { chooseOption } from '../fields/native-select';
import { aimAtControl, isVisibleOrLabelled } from '../reaching/aim-mouse';
import { firstVisible } from '../reaching/target';
import type { PageAction } from './plan';

export const click: PageAction<'click'> = (aim, attempt) => {
  const element = firstVisible(aim.steps, isVisibleOrLabelled);
  if (isNotYet(element)) return aim.previous?.reacted ? done({}) : element;
  if (element instanceof HTMLOptionElement) return chooseOption(element, true, attempt);
  return aimAtControl(element, 'click', aim, attempt);
};
