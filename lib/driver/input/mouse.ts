import { setTimeout as delay } from 'node:timers/promises';
import type { Position } from '../../bridge/records';
import type { Frame } from '../model/frame';
import type { Plain, Protocol } from '../protocol/bidi';
import { awaitBrowser } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';
import type { Input } from './send-input';

type PointerAction = Plain<Protocol.Input.PointerSourceAction>;

/** Firefox's 640 ms, which is the longer, and the time that a click takes to arrive. */
const DOUBLE_CLICK_TIME = 900;

export const mouse = (...actions: PointerAction[]): Input => ({
  type: 'pointer',
  id: 'mouse',
  actions,
});

export const moveTo = ({ x, y }: Position): PointerAction => ({ type: 'pointerMove', x, y });

export const buttonDown = (button = 0): PointerAction => ({ type: 'pointerDown', button });

export const buttonUp = (button = 0): PointerAction => ({ type: 'pointerUp', button });

export const clicksAt = (point: Position, { button = 0, count = 1 } = {}): Input =>
  mouse(
    moveTo(point),
    ...Array.from({ length: count }, () => [buttonDown(button), buttonUp(button)]).flat(),
  );

/**
 * A browser counts a press soon after another, in the same place, as the second of a double click.
 * Says whether it had to be made to forget one.
 */
export async function forgetLastPress(
  frame: Frame,
  deadline: Deadline,
  point: Position,
): Promise<boolean> {
  const { tab } = frame;
  const { x, y } = frame.pointIn(frame.tab.top, point);
  const last = tab.lastPress;
  tab.lastPress = { x, y, at: Date.now() };
  if (!last || Math.hypot(x - last.x, y - last.y) > 5 || Date.now() - last.at > 5000) return false;
  // The command would let go of the keys as well, so the time of a double click has to pass.
  if (tab.heldKeys.length > 0) {
    await deadline.paused('the time of a double click', () =>
      delay(Math.max(0, last.at + DOUBLE_CLICK_TIME - Date.now())),
    );
    tab.lastPress.at = Date.now();
    return false;
  }
  await awaitBrowser(
    frame,
    deadline,
    tab.bidi.send('input.releaseActions', { context: tab.top.id }),
  );
  return true;
}

export const pressesButton = (input: Input): boolean =>
  input.actions.some(({ type }) => type === 'pointerDown');
