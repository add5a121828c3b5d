import { mouse, moveTo } from '../input/mouse';
import type { ActionDescription } from './description';

/** A move of the mouse. */
export const hover: ActionDescription<'hover'> = {
  input: ({ point }) => point && mouse(moveTo(point)),
  modifiers: ({ modifiers }) => modifiers,
  confirms: 'landing',
};
