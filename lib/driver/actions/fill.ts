import { typingInput } from '../input/keyboard';
import type { ActionDescription } from './description';

/** The page enters the text, and real keys finish it. */
export const fill: ActionDescription<'fill'> = {
  input: ({ keys }) => (keys === undefined ? undefined : typingInput([...keys])),
  confirms: 'prompt effect',
};
