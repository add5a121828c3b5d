import { types } from 'node:util';
import { RunningTest } from './running-test';

/** For an error, the titles of the `context.step` calls that it was thrown in, outermost first. */
export const stepTitles = new WeakMap<object, string[]>();

let lastId = 0;

/** Runs `work`, with its calls under one title in the report. */
export function inStepGroup<Result>(title: string, work: () => Result): Result {
  const running = RunningTest.require();
  const outer = running.groups;
  const groups = (running.groups = [...outer, { id: String(++lastId), title }]);
  const blame = (error: unknown): unknown => {
    running.groups = outer;
    if (typeof error === 'object' && error && !stepTitles.has(error))
      stepTitles.set(
        error,
        groups.map((group) => group.title),
      );
    return error;
  };
  // By await and not by then, so that a failure's stack keeps the caller's line.
  const untilSettled = async (promise: Promise<unknown>): Promise<unknown> => {
    try {
      const value = await promise;
      running.groups = outer;
      return value;
    } catch (error) {
      throw blame(error);
    }
  };
  try {
    const result = work();
    if (types.isPromise(result)) return untilSettled(result) as Result;
    running.groups = outer;
    return result;
  } catch (error) {
    throw blame(error);
  }
}
