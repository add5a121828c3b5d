import { place } from '../../base/placement';
import type { Locator } from '../../bridge/locator';
import type { Position } from '../../bridge/records';
import type { Frame } from '../model/frame';
import type { Deadline } from '../waiting/deadline';
import { attempt, type Try } from '../waiting/until';

/** Brings a point in the innermost frame into view in each page around it, and says where it is. */
export async function exposeThroughFrames(
  frames: Frame[],
  deadline: Deadline,
  locator: Locator,
  inner: Position,
  guard: boolean,
): Promise<Try<Position>> {
  let point = inner;
  for (const [depth, steps] of [...locator.frames.entries()].reverse()) {
    const placed = await attempt(frames[depth] as Frame, deadline, 'exposeFrame', {
      steps,
      point,
      guard,
    });
    if (!('done' in placed)) return placed;
    (frames[depth + 1] as Frame).placement = placed.done;
    point = place(placed.done, point);
  }
  return { done: point };
}

/** Checks the pages around a frame before anything in it is changed. */
export async function reachFrame(
  frames: Frame[],
  deadline: Deadline,
  locator: Locator,
): Promise<Try<unknown>> {
  const point = await attempt(frames.at(-1) as Frame, deadline, 'anchor', { steps: locator.steps });
  if (!('done' in point) || !point.done) return point;
  return exposeThroughFrames(frames, deadline, locator, point.done, false);
}
