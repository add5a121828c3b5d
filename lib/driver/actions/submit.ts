import { clicksAt } from '../input/mouse';
import type { ActionDescription } from './description';

/** A click on the form's button, if it has one. */
export const submit: ActionDescription<'submit'> = {
  input: ({ point }) => point && clicksAt(point),
  confirms: 'effect',
};
