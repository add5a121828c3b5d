import { clicksAt } from '../input/mouse';
import type { ActionDescription } from './description';

/** Two clicks in one place. */
export const doubleClick: ActionDescription<'doubleClick'> = {
  input: ({ point }) => point && clicksAt(point, { count: 2 }),
  modifiers: ({ modifiers }) => modifiers,
  confirms: 'landing',
};
