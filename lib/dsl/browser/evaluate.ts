import { inspect, isDeepStrictEqual } from 'node:util';
import { Script } from 'node:vm';
import { messageOf } from '../../base/message-of';
import type { Locator } from '../../bridge/locator';
import { narrowed, type Subject } from '../calls/subject';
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

/** The match that an action would take. It must be in the document where the function runs. */
function elementOf(query: Subject, tab: TabHandle, place: Locator | undefined): Locator {
  const { description, locator } = query;
  if (query.tab.state !== tab.state || !isDeepStrictEqual(locator.frames, place?.frames))
    throw new TypeError(`evaluate cannot take ${description}, which is in another tab or frame.`);
  return narrowed(query, '', { kind: 'preferred' }, { kind: 'required', description }).locator;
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
  const elements = sent.queries.map((query) =>
    elementOf(query, tab, locator ?? sent.queries[0]?.locator),
  );
  const names = sent.queries.map(({ description }) => description).join(' and ');
  const what = `evaluate a function${names && ` with ${names}`}`;
  return fromPage(
    tab.call('evaluate', { source, args: sent.carried, locator, elements }, { what }),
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
