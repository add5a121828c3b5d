import { assertShape, wholeNumber } from '../base/shape';
import { RunningTest } from './calls/running-test';
import { assertCallback, runCallback, type Callback } from './calls/callback';

/** The callback to give each task. */
export interface Parallel {
  (error?: unknown): void;
  /** Runs once every task has called back, with the first error if there was one. */
  done(callback: Callback): void;
}

/**
 * Joins `count` tasks that run at the same time. It can be used again once they have finished.
 * @example
 * const parallel = parallelize(2);
 * alice.browser.visit('/', parallel);
 * bob.browser.visit('/', parallel);
 * parallel.done(done);
 */
export function parallelize(count: number): Parallel {
  assertShape(count, wholeNumber(0), 'The number of tasks');
  let finished = 0;
  let firstError: Error | undefined;
  let listener: Callback | undefined;
  /** Rounds that ended before anyone was listening. */
  const unclaimed: { error?: Error }[] = [];

  const deliver = (callback: Callback, error?: Error): void => {
    if (RunningTest.current) runCallback(RunningTest.current, callback, error);
    else callback(error);
  };
  const parallel = (error?: unknown): void => {
    if (error) firstError ??= error as Error;
    if (++finished < count) return;
    const [round, callback] = [{ error: firstError }, listener];
    [finished, firstError, listener] = [0, undefined, undefined];
    if (callback) return deliver(callback, round.error);
    unclaimed.push(round);
    // An error that nobody comes for must still fail the test.
    RunningTest.current?.checks.push(() => {
      if (round.error && unclaimed.includes(round)) throw round.error;
    });
  };
  parallel.done = (callback: Callback): void => {
    assertCallback(callback);
    const round = count === 0 ? {} : unclaimed.shift();
    if (round) deliver(callback, round.error);
    else listener = callback;
  };
  return parallel;
}
