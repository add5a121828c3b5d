import { keysFor, typingInput } from '../input/keyboard';
import type { ActionDescription } from './description';

/** A real key for each character. */
export const type: ActionDescription<'type'> = {
  forPage: (action) => ({ ...action, text: keysFor(action.text).join('') }),
  input: ({ keys }) => (keys === undefined ? undefined : typingInput([...keys])),
  confirms: 'landing',
  remainder(action, { keys = '' }, outcome) {
    const unsent = [...keys].slice(outcome.keys);
    return { ...action, text: unsent.slice(-keysFor(action.text).length).join('') };
  },
};
