import type { Position } from '../../bridge/records';
import { done, notYet, type Answer } from '../answer';
import { afterFlush, happensWithin } from '../dom/changes';
import { expectEffect } from '../guard/effect';
import { listenToInput, swallow } from '../guard/listeners';
import { reportOfWork } from '../idle/ask-observer';
import { isAnythingSliding } from '../reaching/motion';
import type { Attempt } from '../reaching/target';
import { middleOf, windowBox } from '../seeing/boxes';
import { ActedDrag } from './acted-drag';
import { firstSightOf, type DragAim } from './destination';
import { latestPress, type Start } from './press-watch';

/** How long the page gets to finish making way. */
const LONGEST_REST = 600;
/** Some libraries look under the mouse at an interval, or let moves through at one, of up to this. */
const SHORTEST_REST = 60;

const RELEASES = ['pointerup', 'mouseup', 'click'];

let drag = { hasBegun: (): boolean => true, hidesRelease: false };

/**
 * Begins to follow a drag whose button is down. A native drag must end in a drop; one that a script
 * draws has no such events. Gives the place to move towards, and how to start.
 */
export async function watchDrag(
  args: DragAim & { actsOutNative: boolean; longestHold: number },
  { runsScripts }: Attempt,
): Promise<Answer<{ towards: Position; start: Start }>> {
  const press = latestPress();
  const seen = new Set<string>();
  let nativeStart: Event | undefined;
  const standIn = args.actsOutNative ? new ActedDrag((type) => seen.add(type)) : undefined;
  const isNative = (): boolean =>
    standIn?.hasBegun ?? (!!nativeStart && !nativeStart.defaultPrevented);
  drag = {
    hasBegun: () => !runsScripts || isNative() || !!press?.hasFollowed,
    hidesRelease: false,
  };
  listenToInput((event) => {
    if (event.type === 'pointerdown') drag.hidesRelease = false;
    if (drag.hidesRelease && RELEASES.includes(event.type)) return swallow(event);
    if (standIn) return standIn.see(event);
    if (event.type === 'dragstart') nativeStart = event;
    seen.add(event.type);
  });
  // A page that draws its own drag cancels `dragstart`, and so does a page that refuses the drag.
  const isDrawn = (): boolean => !isNative() && !!press?.hasCarried;
  expectEffect(() =>
    !seen.has('dragstart') || seen.has('drop') || isDrawn()
      ? done(null)
      : notYet('its destination did not accept the drop'),
  );
  const towards = firstSightOf(args) ?? middleOf(windowBox());
  const start = runsScripts ? await press?.chooseStart(args.longestHold) : 'quick';
  return done({ towards, start: start ?? 'hold' });
}

export const hasDragBegun = (): Answer<boolean> => done(drag.hasBegun());

/** Keeps the page from the release before a second press, which it would take for a click or a drop. */
export function hideRelease(): Answer<null> {
  drag.hidesRelease = true;
  return done(null);
}

const hasWorkDue = (): boolean =>
  reportOfWork({})?.work.some(({ kind, delay = 0 }) => kind !== 'timer' || delay <= LONGEST_REST) ??
  true;

/** Lets the page answer a move: in the next frame or, with `untilStill`, once nothing slides. */
export async function followDrag(
  args: { untilStill: boolean },
  attempt: Attempt,
): Promise<Answer<null>> {
  if (!attempt.runsScripts) return done(null);
  await afterFlush();
  if (!args.untilStill) return done(null);
  const end = performance.now() + (hasWorkDue() ? SHORTEST_REST : 0);
  await happensWithin(LONGEST_REST, () => performance.now() >= end && !isAnythingSliding());
  return done(null);
}
