import type { ActionDescription } from './description';

/** The page takes the focus away itself, with no input. */
export const blur: ActionDescription<'blur'> = {
  confirms: 'effect',
};
