import { refuseHeldKeys } from '../input/press-keys';
import { plannedInput } from '../input/planned-input';
import type { ActionDescription } from './description';

/** The clicks and keys that the page asks for. A native list takes none, so the page sets that itself. */
export const select: ActionDescription<'select'> = {
  forPage: refuseHeldKeys,
  input: plannedInput,
  confirms: 'effect',
};
