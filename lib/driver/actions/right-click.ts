import { clicksAt } from '../input/mouse';
import type { ActionDescription } from './description';

/** One press and release of the other button. */
export const rightClick: ActionDescription<'rightClick'> = {
  input: ({ point }) => point && clicksAt(point, { button: 2 }),
  modifiers: ({ modifiers }) => modifiers,
  confirms: 'landing',
};
