import { clicksAt } from '../input/mouse';
import type { ActionDescription } from './description';

/** One press and release of the main button. */
export const click: ActionDescription<'click'> = {
  input: ({ point }) => point && clicksAt(point),
  confirms: 'landing',
};
