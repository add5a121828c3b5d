import type { Locator } from '../../bridge/locator';
import type { Operation, OperationArgs, OperationResult } from '../../page/operations';
import type { Frame } from '../model/frame';
import type { Tab } from '../model/tab';
import type { Deadline } from './deadline';
import { framesOf } from './frames-of';
import { attempt, until, type Try } from './until';

interface Located<O extends Operation> {
  result: OperationResult<O>;
  frames: Frame[];
  frame: Frame;
}

/** One try of an operation on a locator's elements, in whichever frame they are. */
export async function attemptLocated<O extends Operation>(
  tab: Tab,
  deadline: Deadline,
  locator: Locator,
  operation: O,
  args: Omit<OperationArgs<O>, 'steps'>,
): Promise<Try<Located<O>>> {
  const frames = await framesOf(tab, deadline, locator);
  if (!('done' in frames)) return frames;
  const frame = frames.done.at(-1) as Frame;
  const located = { ...args, steps: locator.steps } as OperationArgs<O>;
  const outcome = await attempt(frame, deadline, operation, located);
  return 'done' in outcome
    ? { done: { result: outcome.done, frames: frames.done, frame } }
    : outcome;
}

/** Waits for an operation on a locator's elements. */
export function untilLocated<O extends Operation>(
  tab: Tab,
  deadline: Deadline,
  locator: Locator,
  operation: O,
  args: Omit<OperationArgs<O>, 'steps'>,
): Promise<Located<O>> {
  return until(tab, deadline, () => attemptLocated(tab, deadline, locator, operation, args));
}
