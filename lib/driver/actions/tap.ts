import { CallFailure } from '../call-failure';
import { buttonDown, buttonUp, moveTo } from '../input/mouse';
import type { ActionDescription } from './description';

/** A finger that touches the screen, and lifts. */
export const tap: ActionDescription<'tap'> = {
  forPage(action, { user }) {
    if (!user.settings.touch)
      throw new CallFailure('this user has no touch screen; give it the option touch: true');
    return action;
  },
  input: ({ point }) =>
    point && {
      type: 'pointer',
      id: 'finger',
      parameters: { pointerType: 'touch' },
      actions: [moveTo(point), buttonDown(), buttonUp()],
    },
  confirms: 'effect',
};
