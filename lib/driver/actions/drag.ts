import { setTimeout as delay } from 'node:timers/promises';
import type { ActionOf } from '../../bridge/actions';
import type { Position } from '../../bridge/records';
import { CallFailure } from '../call-failure';
import { buttonDown, buttonUp, forgetLastPress, mouse, moveTo } from '../input/mouse';
import { sendInput } from '../input/send-input';
import { wayBetween } from '../input/use-mouse';
import type { Frame } from '../model/frame';
import type { Tab } from '../model/tab';
import { askPage } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';
import { attempt, until, type Try } from '../waiting/until';
import { attemptLocated } from '../waiting/until-located';
import { waitForIdle } from '../waiting/wait-for-idle';
import type { ActionDescription, Landed } from './description';

/** Some libraries begin a drag only after a press has been held still, for up to half a second. */
const HOLD = 550;
/** Others begin only after some distance, and lose the move that gets there. */
const FIRST_MOVES = [3, 8, 14, 22];
const STEPS_ON_THE_WAY = 6;
const MOST_CORRECTIONS = 4;

const releaseMouse = (frame: Frame, deadline: Deadline): Promise<void> =>
  sendInput(frame, deadline, mouse(buttonUp()));

const hold = (deadline: Deadline, since: number): Promise<void> =>
  deadline.paused('a long press', () =>
    deadline.race(delay(Math.max(0, since + HOLD - Date.now())), 'the mouse was still being held'),
  );

function firstMoves(from: Position, towards: Position): Position[] {
  const angle = Math.atan2(towards.y - from.y, towards.x - from.x);
  return FIRST_MOVES.map((distance) => ({
    x: Math.max(0, Math.round(from.x + Math.cos(angle) * distance)),
    y: Math.max(0, Math.round(from.y + Math.sin(angle) * distance)),
  }));
}

/** A page that times a long press by the clock gives it up at the first move. */
async function pressAgain(frame: Frame, deadline: Deadline, point: Position): Promise<void> {
  await askPage(frame, deadline, 'hideRelease', {});
  await sendInput(frame, deadline, mouse(moveTo(point), buttonUp()));
  await forgetLastPress(frame, deadline, point);
  await sendInput(frame, deadline, mouse(moveTo(point), buttonDown()));
}

/** With the button already down on the source, carries it to the destination. */
async function carry(action: ActionOf<'drag'>, { frame, deadline, plan }: Landed): Promise<void> {
  const { tab } = frame;
  const from = plan.point as Position;
  const aim = {
    from,
    steps: action.to.steps,
    position: action.targetPosition,
  };
  const ask = <T>(tryOnce: () => Promise<Try<T>>): Promise<T> => until(tab, deadline, tryOnce);
  const moveThrough = async (points: Position[], untilStill = false): Promise<void> => {
    for (const point of points) {
      await sendInput(frame, deadline, mouse(moveTo(point)));
      await askPage(frame, deadline, 'followDrag', {
        untilStill: untilStill && point === points.at(-1),
      });
    }
  };

  const actsOutNative = !tab.user.browser.traits.carriesNativeDrags;
  const pressedAt = Date.now();
  const { towards, start } = await ask(() =>
    attempt(frame, deadline, 'watchDrag', { ...aim, actsOutNative, longestHold: HOLD }),
  );
  // A drag must begin before the page scrolls to its destination.
  const moves = firstMoves(from, towards);
  const tried = { quick: moves.length, nudge: 1, hold: 0 }[start];
  await moveThrough(moves.slice(0, tried));
  if (tried > 0 && (await ask(() => attempt(frame, deadline, 'hasDragBegun', {})))) {
    await moveThrough(moves.slice(tried));
  } else {
    if (start === 'quick') await pressAgain(frame, deadline, from);
    await hold(deadline, start === 'quick' ? Date.now() : pressedAt);
    await moveThrough(moves);
  }
  deadline.restartWait(deadline.patience);
  let point = await ask(() => attempt(frame, deadline, 'aimDrop', aim));
  await moveThrough(wayBetween(tab.mouse.point, point, STEPS_ON_THE_WAY), true);
  // A drop zone accepts only after it has been entered and then moved over.
  const wiggle = (): Position[] => [{ x: Math.max(0, point.x - 1), y: point.y }, point];
  for (let corrections = 0; ; corrections++) {
    await moveThrough(wiggle(), true);
    const before = point;
    point = await ask(() => attempt(frame, deadline, 'aimDrop', { ...aim, mouse: before }));
    if (point.x === before.x && point.y === before.y) break;
    if (corrections === MOST_CORRECTIONS) throw new CallFailure('its destination kept moving away');
  }
  await moveThrough(wiggle());
}

/** A destination that is not shown may be one that the drag brings up, or one that the page has yet to draw. */
async function awaitDestination(
  { to }: ActionOf<'drag'>,
  tab: Tab,
  deadline: Deadline,
): Promise<void> {
  const reading = { reading: { of: 'visible' }, orFalse: true } as const;
  const seen = await attemptLocated(tab, deadline, to, 'read', reading);
  if (!('done' in seen && seen.done.result)) await waitForIdle(tab, deadline, { purpose: 'look' });
}

/** A press on the source, moves, and a release on the destination. */
export const drag: ActionDescription<'drag'> = {
  awaitStart: awaitDestination,
  input: ({ point }) => point && mouse(moveTo(point), buttonDown()),
  confirms: 'effect',
  undoMiss: releaseMouse,
  async finish(action, landed) {
    try {
      if (!landed.plan.point) throw new CallFailure('it went away when it was pressed');
      await carry(action, landed);
    } finally {
      await releaseMouse(landed.frame, landed.deadline);
    }
  },
};
