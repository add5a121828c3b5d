import { done, isNotYet } from '../answer';
import { focusControl } from '../fields/keyboard';
import type { PageAction } from './plan';

export const focus: PageAction<'focus'> = async (aim, attempt) => {
  const control = await focusControl(aim, attempt);
  return isNotYet(control) ? control : done({});
};
