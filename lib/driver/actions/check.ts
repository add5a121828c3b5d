import { plannedInput } from '../input/planned-input';
import type { ActionDescription } from './description';

/** A click, unless the state is right already. */
export const check: ActionDescription<'check'> = {
  input: plannedInput,
  confirms: 'effect',
};
