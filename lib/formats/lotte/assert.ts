import { deepEqual } from 'node:assert';
import { inspect, types } from 'node:util';
import { AssertionError } from 'chai';

type Block = () => unknown;

function fail(actual: unknown, expected: unknown, message?: string, operator?: string): never {
  const comparison =
    operator === undefined
      ? inspect(actual)
      : `${inspect(actual)} ${operator} ${inspect(expected)}`;
  throw new AssertionError(message || comparison);
}

const comparing =
  (operator: string, holds: (actual: unknown, expected: unknown) => boolean) =>
  (actual: unknown, expected: unknown, message?: string): void => {
    if (!holds(actual, expected)) fail(actual, expected, message, operator);
  };

function thrownBy(block: Block): { error: unknown } | undefined {
  try {
    block();
    return undefined;
  } catch (error) {
    return { error };
  }
}

const isDeepEqual = (actual: unknown, expected: unknown): boolean =>
  !thrownBy(() => deepEqual(actual, expected));

export const contains = (actual: unknown, expected: unknown): boolean =>
  actual !== undefined &&
  actual !== null &&
  (types.isRegExp(expected)
    ? String(actual).search(expected) >= 0
    : String(actual).includes(String(expected)));

/** `expected` is a RegExp, a constructor or a function that checks. */
function isExpected(error: unknown, expected: unknown): boolean {
  if (types.isRegExp(expected)) return contains(String(error), expected);
  if (typeof expected !== 'function') return true;
  if (expected.prototype && error instanceof expected) return true;
  const isClass =
    expected === Error || expected.prototype instanceof Error || /^class\b/.test(String(expected));
  return !isClass && (expected as (error: unknown) => unknown).call({}, error) === true;
}

const expectingError =
  (shouldThrow: boolean) =>
  (block: Block, expected?: unknown, message = typeof expected === 'string' ? expected : '') => {
    // Calling anything else would throw, and so pass.
    if (typeof block !== 'function')
      throw new TypeError(`The block must be a function, not ${inspect(block)}.`);
    const thrown = thrownBy(block);
    if (thrown && !isExpected(thrown.error, expected)) throw thrown.error;
    if (!thrown && shouldThrow)
      throw new AssertionError(`Missing expected exception. ${message}`.trim());
    if (thrown && !shouldThrow)
      throw new AssertionError(
        `Got unwanted exception (${String(thrown.error)}). ${message}`.trim(),
      );
  };

const notStrictEqual = comparing('!==', (actual, expected) => actual !== expected);

/** Lotte's assertions, which are those of an early Node. */
export const assert = {
  AssertionError,
  fail,
  ok: (value: unknown, message?: string): void => void (value || fail(value, true, message, '==')),
  equal: comparing('==', (actual, expected) => actual == expected),
  notEqual: comparing('!=', (actual, expected) => actual != expected),
  deepEqual: comparing('deepEqual', isDeepEqual),
  notDeepEqual: comparing('notDeepEqual', (actual, expected) => !isDeepEqual(actual, expected)),
  strictEqual: comparing('===', (actual, expected) => actual === expected),
  notStrictEqual,
  // As Lotte's manual spells it.
  notStrictEqua: notStrictEqual,
  throws: expectingError(true),
  doesNotThrow: expectingError(false),
  contains: comparing('contains', contains),
};
