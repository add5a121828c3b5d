import { chordInput } from '../input/keyboard';
import type { ActionDescription } from './description';

/** Keys held down together. */
export const press: ActionDescription<'press'> = {
  input: (_, { keys }) => chordInput(keys),
  confirms: 'landing',
};
