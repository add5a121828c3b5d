import { unplace } from '../../base/placement';
import type { MouseUse } from '../../bridge/actions';
import type { Position } from '../../bridge/records';
import { CallFailure } from '../call-failure';
import type { Frame } from '../model/frame';
import type { Tab } from '../model/tab';
import { askPage, takeRemoteNodes } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';
import { waitForNavigation, waitAfterInput } from '../waiting/wait-for-navigation';
import { attempt, until } from '../waiting/until';
import { whileHolding } from './keyboard';
import { buttonDown, buttonUp, clicksAt, forgetLastPress, mouse, moveTo } from './mouse';
import { sendInput } from './send-input';

/** The places on a straight way, without its start. */
export const wayBetween = (from: Position, to: Position, steps: number): Position[] =>
  Array.from({ length: steps }, (_, index) => ({
    x: Math.round(from.x + ((to.x - from.x) * (index + 1)) / steps),
    y: Math.round(from.y + ((to.y - from.y) * (index + 1)) / steps),
  }));

/** Where input must be addressed to a frame, the innermost one at a point, and the point in that. */
async function resolve(
  frame: Frame,
  deadline: Deadline,
  point: Position,
): Promise<[Frame, Position]> {
  const { tab } = frame;
  const { browser } = tab.user;
  if (browser.traits.routesMouseFromTop) return [frame, point];
  const placement = await until(tab, deadline, () =>
    attempt(frame, deadline, 'frameAt', { point }),
  );
  const [window] = placement ? await takeRemoteNodes(frame, deadline) : [];
  if (!placement || window?.type !== 'window') return [frame, point];
  const inner = browser.frameFor(window.value.context, frame);
  inner.placement = placement;
  return resolve(inner, deadline, unplace(placement, point));
}

async function send(tab: Tab, deadline: Deadline, use: MouseUse): Promise<void> {
  const { top } = tab;
  const { frame: last, point: lastPoint } = tab.mouse;
  const [frame, point] = last.gone
    ? [top, last.pointIn(last.tab.top, lastPoint)]
    : [last, lastPoint];
  switch (use.does) {
    case 'move':
      for (const step of wayBetween(frame.pointIn(top, point), use.to, use.steps)) {
        const [under, at] = await resolve(top, deadline, step);
        await sendInput(under, deadline, mouse(moveTo(at)));
      }
      return;
    case 'down': {
      // Forgetting the last press also makes the browser forget where the mouse is.
      const moves = (await forgetLastPress(frame, deadline, point)) ? [moveTo(point)] : [];
      return sendInput(frame, deadline, mouse(...moves, buttonDown(use.button)));
    }
    case 'up':
      return sendInput(frame, deadline, mouse(buttonUp(use.button)));
    case 'click': {
      const [under, at] = await resolve(top, deadline, use.at);
      await tab.announceAim(under, at, true);
      await forgetLastPress(under, deadline, at);
      return whileHolding(tab, deadline, use.modifiers, () =>
        sendInput(under, deadline, clicksAt(at, use)),
      );
    }
    case 'wheel': {
      const { deltaX, deltaY } = use;
      const turn = {
        type: 'scroll',
        x: Math.round(point.x),
        y: Math.round(point.y),
        deltaX,
        deltaY,
      } as const;
      await sendInput(frame, deadline, { type: 'wheel', id: 'wheel', actions: [turn] });
      await askPage(frame, deadline, 'scrolled', {});
    }
  }
}

async function refuseOutside(tab: Tab, deadline: Deadline, { x, y }: Position): Promise<void> {
  const [width, height] = await until(tab, deadline, () =>
    attempt(tab.top, deadline, 'windowSize', {}),
  );
  if (x < 0 || y < 0 || x >= width || y >= height)
    throw new CallFailure(`that is outside the window, which is ${width} by ${height}`);
}

/** Uses the mouse with no element to aim at, and so with no guard. */
export async function useMouse(tab: Tab, deadline: Deadline, use: MouseUse): Promise<void> {
  await waitForNavigation(tab.top, deadline);
  tab.assertOpen();
  if ('to' in use || 'at' in use) await refuseOutside(tab, deadline, 'to' in use ? use.to : use.at);
  await send(tab, deadline, use);
  await waitAfterInput([tab.top], deadline, true);
}
