import { clicksAt } from '../input/mouse';
import type { ActionDescription } from './description';

/** A click, unless the state is right already. */
export const check: ActionDescription<'check'> = {
  input: ({ point }) => point && clicksAt(point),
  confirms: 'effect',
};
