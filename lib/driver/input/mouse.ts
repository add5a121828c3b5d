import type { Point } from '../../page/reaching/hit-test';
import type { Frame } from '../model/frame';
import type { Plain, Protocol } from '../protocol/bidi';
import { awaitBrowser } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';
import type { Input } from './send-input';

type PointerAction = Plain<Protocol.Input.PointerSourceAction>;

export const mouse = (...actions: PointerAction[]): Input => ({
  type: 'pointer',
  id: 'mouse',
  actions,
});

export const moveTo = ({ x, y }: Point): PointerAction => ({ type: 'pointerMove', x, y });

export const buttonDown = (button = 0): PointerAction => ({ type: 'pointerDown', button });

export const buttonUp = (button = 0): PointerAction => ({ type: 'pointerUp', button });

export const clicksAt = (point: Point, { button = 0, count = 1 } = {}): Input =>
  mouse(
    moveTo(point),
    ...Array.from({ length: count }, () => [buttonDown(button), buttonUp(button)]).flat(),
  );

/** A browser counts a press soon after another, in the same place, as the second of a double click. */
export async function forgetLastPress(
  frame: Frame,
  deadline: Deadline,
  { x, y }: Point,
): Promise<void> {
  const { tab } = frame;
  const last = tab.lastPress;
  tab.lastPress = { x, y, at: Date.now() };
  if (!last || Math.hypot(x - last.x, y - last.y) > 5 || Date.now() - last.at > 5000) return;
  await awaitBrowser(
    frame,
    deadline,
    tab.bidi.send('input.releaseActions', { context: tab.top.id }),
  );
}

export const pressesButton = (input: Input): boolean =>
  input.actions.some(({ type }) => type === 'pointerDown');
