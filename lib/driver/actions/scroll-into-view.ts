import type { ActionDescription } from './description';

/** The page scrolls by itself, with no input. */
export const scrollIntoView: ActionDescription<'scrollIntoView'> = {
  confirms: 'landing',
  worksUnseen: true,
};
