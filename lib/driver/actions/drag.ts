import type { Locator } from '../../bridge/locator';
import { askPage } from '../waiting/ask-page';
import type { Budget } from '../waiting/deadline';
import { sendInput } from '../input/guarded-input';
import type { Frame } from '../model/frame';
import { mouse, moveTo } from '../input/mouse';
import { attempt, until } from '../waiting/until';

export const releaseMouse = (frame: Frame, budget: Budget): Promise<void> =>
  sendInput(frame, budget, mouse({ type: 'pointerUp', button: 0 }));

/** With the button already down on the source, carries it to the destination and lets go. */
export async function finishDrag(frame: Frame, budget: Budget, to: Locator): Promise<void> {
  try {
    await askPage(frame, budget, 'watchDrag', {});
    // A drag begins only after some movement, and must begin before the page scrolls.
    const nudge = { type: 'pointerMove', origin: 'pointer', x: 4, y: 4 } as const;
    await sendInput(frame, budget, mouse(nudge, nudge));
    const point = await until(frame.tab, budget, () =>
      attempt(frame, budget, 'aimDrop', { steps: to.steps }),
    );
    // A drop zone accepts only after it has been entered and then moved over.
    const beside = { x: Math.max(0, point.x - 1), y: point.y };
    await sendInput(frame, budget, mouse(moveTo(point), moveTo(beside), moveTo(point)));
  } finally {
    await releaseMouse(frame, budget);
  }
}
