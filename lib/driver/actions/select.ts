import type { ActionDescription } from './description';

/** The page sets the choice itself, since a drop-down's list takes no input. */
export const select: ActionDescription<'select'> = {
  confirms: 'effect',
};
