import { chordInput } from '../input/keyboard';
import { withoutHeld } from '../input/press-keys';
import type { ActionDescription } from './description';

/** Keys held down together. */
export const press: ActionDescription<'press'> = {
  forPage: (action, tab) => ({ ...action, keys: withoutHeld(tab, action.keys) }),
  input: ({ chord }) => chord && chordInput(chord),
  confirms: 'landing',
};
