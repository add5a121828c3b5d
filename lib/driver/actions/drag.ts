import type { Locator } from '../../bridge/locator';
import { buttonDown, buttonUp, mouse, moveTo } from '../input/mouse';
import { sendInput } from '../input/send-input';
import type { Frame } from '../model/frame';
import { askPage } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';
import { attempt, until } from '../waiting/until';
import type { ActionDescription } from './description';

const releaseMouse = (frame: Frame, deadline: Deadline): Promise<void> =>
  sendInput(frame, deadline, mouse(buttonUp()));

/** With the button already down on the source, carries it to the destination and lets go. */
async function carry(frame: Frame, deadline: Deadline, to: Locator): Promise<void> {
  try {
    await askPage(frame, deadline, 'watchDrag', {});
    // A drag begins only after some movement, and must begin before the page scrolls.
    const nudge = { type: 'pointerMove', origin: 'pointer', x: 4, y: 4 } as const;
    await sendInput(frame, deadline, mouse(nudge, nudge));
    const point = await until(frame.tab, deadline, () =>
      attempt(frame, deadline, 'aimDrop', { steps: to.steps }),
    );
    // A drop zone accepts only after it has been entered and then moved over.
    const beside = { x: Math.max(0, point.x - 1), y: point.y };
    await sendInput(frame, deadline, mouse(moveTo(point), moveTo(beside), moveTo(point)));
  } finally {
    await releaseMouse(frame, deadline);
  }
}

/** A press on the source, moves, and a release on the destination. */
export const drag: ActionDescription<'drag'> = {
  input: ({ point }) => point && mouse(moveTo(point), buttonDown()),
  confirms: 'effect',
  undoMiss: releaseMouse,
  finish: ({ to }, frame, deadline) => carry(frame, deadline, to),
};
