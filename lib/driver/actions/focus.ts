import type { ActionDescription } from './description';

/** The page moves the focus itself, with no input. */
export const focus: ActionDescription<'focus'> = {
  confirms: 'landing',
};
