import { randomInt } from 'node:crypto';
import { inspect, types } from 'node:util';
import { now } from '../base/clock';
import { mediaTypeOf } from '../base/media-type';
import type { AttachedContent } from '../bridge/records';
import { RunningTest } from './calls/running-test';
import { inStepGroup } from './calls/step-group';
import { toText } from './pattern';

/** The members of a context that concern the running test, whichever user they are called on. */
export interface TestCalls {
  /**
   * Runs `cleanUp` when the test ends, whatever happened, and the last one given first. In `before`, that is when its
   * suite ends.
   * @example
   * const { id } = context.http.post('/api/orders').json;
   * context.defer(() => context.http.delete(`/api/orders/${id}`));
   */
  defer(cleanUp: () => unknown): void;
  /**
   * Runs `work` and gives its result. The report shows its calls under the title.
   * @example const total = context.step('Check out', () => checkOut());
   */
  step<Result>(title: string, work: () => Result): Result;
  /**
   * Adds a file to the test's evidence: text, bytes, or any other value as JSON.
   * @example context.attach('order.json', context.http.get('/api/orders/7').json);
   */
  attach(name: string, content: unknown): void;
  /**
   * Ends the test as skipped, with the reason in the reports. In `before`, it skips the whole suite.
   * @example if (context.project === 'phone') context.skip('A phone has no sidebar');
   */
  skip(reason: string): never;
  /**
   * Twelve small letters and digits that no other test or run has had, with a letter first.
   * @example $({ field: 'Name' }).fill(`shop-${context.unique()}`);
   */
  unique(): string;
}

const PNG_START = Buffer.from('\x89PNG', 'latin1');

function toWords(given: unknown, role: string): string {
  const words = toText(given, role);
  if (words.trim() === '') throw new TypeError(`${role} cannot be empty.`);
  return words;
}

function assertFunction(given: unknown, call: string): void {
  if (typeof given !== 'function')
    throw new TypeError(`${call} needs a function, not ${inspect(given, { depth: 0 })}.`);
}

function toAttached(name: string, content: unknown): AttachedContent {
  const named = name.includes('.') ? mediaTypeOf(name) : undefined;
  if (types.isUint8Array(content)) {
    const bytes = Buffer.from(content);
    const guess = PNG_START.equals(bytes.subarray(0, 4)) ? 'image/png' : 'application/octet-stream';
    return { name, type: named ?? guess, content: bytes.toString('base64'), isBinary: true };
  }
  if (typeof content === 'string')
    return { name, type: named ?? 'text/plain', content, isBinary: false };
  const json = types.isPromise(content) ? undefined : JSON.stringify(content, null, 2);
  if (json === undefined)
    throw new TypeError(
      `attach takes text, bytes or a value that JSON can hold, not ${inspect(content, { depth: 0 })}.`,
    );
  return { name, type: 'application/json', content: json, isBinary: false };
}

/** @internal */
export const testCalls: TestCalls = {
  defer(cleanUp) {
    assertFunction(cleanUp, 'defer');
    RunningTest.require('context.defer').deferred.push(cleanUp);
  },
  step(title, work) {
    assertFunction(work, 'step');
    RunningTest.require('context.step');
    return inStepGroup(toWords(title, "A step's title"), work);
  },
  attach(name, content) {
    const attached = toAttached(toWords(name, "An attachment's name"), content);
    RunningTest.require('context.attach').options.onAttach?.(attached);
  },
  skip(reason) {
    const words = toWords(reason, 'The reason to skip');
    RunningTest.require('context.skip').options.skip?.(words);
    throw new Error('Only a test, or a hook before it, can be skipped.');
  },
  unique() {
    // The time keeps runs apart, and chance the workers of one run.
    const seconds = Math.floor(now() / 1000) % 36 ** 5;
    const [letter, chance] = [randomInt(10, 36), randomInt(36 ** 6)];
    return [
      letter.toString(36),
      seconds.toString(36).padStart(5, '0'),
      chance.toString(36).padStart(6, '0'),
    ].join('');
  },
};
