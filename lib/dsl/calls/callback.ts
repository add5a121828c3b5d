import { inspect } from 'node:util';
import type { RunningTest } from './running-test';

/** Gets an error, or nothing. If it takes no argument, an error fails the test in its place. */
export type Callback = (error?: Error) => unknown;

const takesError = (callback: Callback): boolean =>
  callback.length > 0 ||
  /^[^(]*\(\s*\.\.\.|\barguments\b/.test(Function.prototype.toString.call(callback));

export function assertCallback(callback: unknown): asserts callback is Callback | undefined {
  if (callback !== undefined && typeof callback !== 'function') {
    throw new TypeError(`The callback must be a function, not ${inspect(callback)}.`);
  }
}

/** Runs a user's callback so that nothing that goes wrong in it can be missed. */
export function runCallback(running: RunningTest, callback: Callback, error?: Error): void {
  if (error && !takesError(callback)) return running.fail(error);
  try {
    const result = error ? callback(error) : callback();
    if (result instanceof Promise) running.follow(result);
  } catch (thrown) {
    running.fail(thrown);
  }
}
