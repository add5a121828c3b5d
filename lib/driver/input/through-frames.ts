import type { Locator } from '../../bridge/locator';
import type { Point } from '../../page/reaching/hit-test';
import type { Frame } from '../model/frame';
import type { Deadline } from '../waiting/deadline';
import { attempt, type Try } from '../waiting/until';

/** Brings a point in the innermost frame into view in each page around it. */
export async function exposeThroughFrames(
  frames: Frame[],
  deadline: Deadline,
  locator: Locator,
  point: Point,
  guard: boolean,
): Promise<Try<Point>> {
  let outcome: Try<Point> = { done: point };
  for (const [depth, steps] of [...locator.frames.entries()].reverse()) {
    if (!('done' in outcome)) break;
    const args: { steps: typeof steps; point: Point; guard: boolean } = {
      steps,
      point: outcome.done,
      guard,
    };
    outcome = await attempt(frames[depth] as Frame, deadline, 'exposeFrame', args);
  }
  return outcome;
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
