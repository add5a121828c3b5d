import { refuseHeldKeys } from '../input/press-keys';
import { plannedInput } from '../input/planned-input';
import type { ActionDescription } from './description';

/** The page enters the text, and asks for the real keys that the field needs. */
export const fill: ActionDescription<'fill'> = {
  forPage: refuseHeldKeys,
  input: plannedInput,
  confirms: 'prompt effect',
};
