import { plannedInput } from '../input/planned-input';
import type { ActionDescription } from './description';

/** One press and release of the main button. */
export const click: ActionDescription<'click'> = {
  input: plannedInput,
  modifiers: ({ modifiers }) => modifiers,
  confirms: 'landing',
};
