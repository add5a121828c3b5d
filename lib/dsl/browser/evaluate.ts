import { inspect, isDeepStrictEqual } from 'node:util';
import { Script } from 'node:vm';
import { messageOf } from '../../base/message-of';
import type { Locator } from '../../bridge/locator';
import type { TabHandle } from '../calls/tab-handle';
import { fromPage, reviveInPage, toPage } from './values';

/** CoffeeScript puts these at the top of a file, out of sight of a function that moves to the page. */
const COFFEE_HELPERS = {
  indexOf: '[].indexOf',
  slice: '[].slice',
  splice: '[].splice',
  hasProp: '{}.hasOwnProperty',
};

export function isExpression(source: string): boolean {
  try {
    return !!new Script(`(${source}\n)`);
  } catch {
    return false;
  }
}

export function portableSource(code: unknown): string {
  const written = typeof code === 'string' ? code : Function.prototype.toString.call(code);
  // A method, written `name() {}`, is not an expression by itself.
  const source = [written, `Object.values({${written}})[0]`].find(isExpression);
  if (source === undefined)
    throw new TypeError('evaluate needs a function whose source can be sent to the page.');
  const helpers = Object.entries(COFFEE_HELPERS)
    .filter(([name]) => new RegExp(`(?<![.\\w])${name}\\.call\\(`).test(source))
    .map(([name, value]) => `${name} = ${value}`);
  return helpers.length > 0 ? `((${helpers.join(', ')}) => ${source})()` : source;
}

/** Runs a function in the page. It comes before its arguments, or after them. */
export function evaluateIn(tab: TabHandle, given: unknown[], locator?: Locator): unknown {
  const isLast = typeof given[0] !== 'function' && typeof given.at(-1) === 'function';
  const [code, ...args] = isLast ? [given.at(-1), ...given.slice(0, -1)] : given;
  if (typeof code !== 'function' && typeof code !== 'string')
    throw new TypeError('evaluate needs a function.');
  let sent: ReturnType<typeof toPage>;
  try {
    sent = toPage(args);
    structuredClone(sent.carried);
  } catch (error) {
    throw new TypeError(`evaluate can pass only data to the page: ${messageOf(error)}`, {
      cause: error,
    });
  }
  const source = sent.hasTags
    ? `(...args) => (${portableSource(code)}\n)(...(${String(reviveInPage)})(args))`
    : portableSource(code);
  return fromPage(
    tab.call('evaluate', { source, args: sent.carried, locator }, { what: 'evaluate a function' }),
  );
}

/** A function that calls `code`. A script that runs as a page begins can be given no data, so it holds them. */
export function scriptFor(code: unknown, args: unknown[]): string {
  if (typeof code !== 'function') throw new TypeError('addScript needs a function.');
  const json = JSON.stringify(args, (_, value: unknown) =>
    typeof value === 'bigint' ? undefined : value,
  );
  if (!isDeepStrictEqual(JSON.parse(json), args))
    throw new TypeError(`addScript can pass only JSON to the page, not ${inspect(args)}.`);
  return `() => { (${portableSource(code)}\n)(...JSON.parse(${JSON.stringify(json)})); }`;
}
