import type { Position } from '../../bridge/records';
import { done, notYet, type Answer } from '../answer';
import { afterPagesTurn, happensWithin } from '../dom/changes';
import { expectEffect } from '../guard/effect';
import { listenToInput } from '../guard/listeners';
import { isAnythingSliding } from '../reaching/motion';
import type { Attempt } from '../reaching/target';
import { middleOf, windowBox } from '../seeing/boxes';
import { ActedDrag } from './acted-drag';
import { firstSightOf, type DragAim } from './destination';

/** How long the page gets to finish making way, and how long it gets at the least. */
const LONGEST_REST = 600;
const SHORTEST_REST = 60;

/**
 * Begins to follow a drag whose button is down. A native drag must end in a drop; one that a script
 * draws has no such events. Gives the place to set off towards.
 */
export function watchDrag(args: DragAim & { actsOutNative: boolean }): Answer<Position> {
  const seen = new Set<string>();
  const standIn = args.actsOutNative ? new ActedDrag((type) => seen.add(type)) : undefined;
  listenToInput((event) => (standIn ? standIn.see(event) : seen.add(event.type)));
  expectEffect(() =>
    !seen.has('dragstart') || seen.has('drop')
      ? done(null)
      : notYet('its destination did not accept the drop'),
  );
  return done(firstSightOf(args) ?? middleOf(windowBox()));
}

/** Lets the page answer a move: in the next frame or, with `untilStill`, once nothing slides. */
export async function followDrag(
  args: { untilStill: boolean },
  attempt: Attempt,
): Promise<Answer<null>> {
  if (!attempt.runsScripts) return done(null);
  await afterPagesTurn();
  const end = performance.now() + SHORTEST_REST;
  if (args.untilStill)
    await happensWithin(LONGEST_REST, () => performance.now() > end && !isAnythingSliding());
  return done(null);
}
