import { done, isNotYet } from '../answer';
import { armKeys, focusControl } from '../fields/keyboard';
import type { PageAction } from './plan';

export const press: PageAction<'press'> = async (args, attempt) => {
  const control = await focusControl(args, attempt);
  if (isNotYet(control)) return control;
  armKeys(control, args.keys.length, args);
  return done({ chord: args.keys });
};
