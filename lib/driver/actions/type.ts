import { keysFor } from '../input/keyboard';
import { plannedInput } from '../input/planned-input';
import type { ActionDescription } from './description';

/** A real key for each character. */
export const type: ActionDescription<'type'> = {
  forPage: (action) => ({ ...action, text: keysFor(action.text).join('') }),
  input: plannedInput,
  confirms: 'landing',
};
