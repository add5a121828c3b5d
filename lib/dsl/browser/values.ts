import { inspect, types } from 'node:util';
import { isTagged, tagged, type Tagged } from '../../base/tagged';
import { subjects, type Subject } from '../calls/subject';

const BYTES = /^(ArrayBuffer|DataView|(Big)?(Int|Uint|Float)\d+(Clamped)?Array)$/;

/** A copy of nested data, in which `replace` has put something else for some of the objects. */
function copyWith(
  value: unknown,
  replace: (object: object, inner: (item: unknown) => unknown) => unknown,
  copies = new Map<unknown, unknown>(),
): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (copies.has(value)) return copies.get(value);
  const inner = (item: unknown): unknown => copyWith(item, replace, copies);
  const keep = <T>(copy: T): T => (copies.set(value, copy), copy);
  const replacement = replace(value, inner);
  if (replacement !== undefined) return keep(replacement);
  if (types.isDate(value) || types.isRegExp(value)) return value;
  if (types.isMap(value)) {
    const map = keep(new Map());
    for (const [key, item] of value) map.set(inner(key), inner(item));
    return map;
  }
  if (types.isSet(value)) {
    const set = keep(new Set());
    for (const item of value) set.add(inner(item));
    return set;
  }
  const copy = keep(Array.isArray(value) ? new Array<unknown>(value.length) : {});
  for (const [key, item] of Object.entries(value))
    Object.defineProperty(copy, key, {
      value: inner(item),
      enumerable: true,
      writable: true,
      configurable: true,
    });
  return copy;
}

const classOf = (value: object): string => Object.prototype.toString.call(value).slice(8, -1);

/**
 * Arguments as BiDi can carry them. `hasTags` says that the page has to make some again.
 * A query is carried as its place among `queries`.
 */
export function toPage(args: unknown[]): {
  carried: unknown[];
  hasTags: boolean;
  queries: Subject[];
} {
  let hasTags = false;
  const queries: Subject[] = [];
  const tag = (value: object): Tagged | undefined => {
    const kind = classOf(value);
    if (types.isArrayBuffer(value)) return tagged(kind, Buffer.from(value).toString('base64'));
    if (ArrayBuffer.isView(value)) {
      const bytes = Buffer.from(value.buffer, value.byteOffset, value.byteLength);
      return tagged(kind, bytes.toString('base64'));
    }
    if (value instanceof URL || value instanceof URLSearchParams)
      return tagged(kind, String(value));
    if (value instanceof Error) return tagged('Error', value.name, value.message);
    if (types.isDate(value) && Number.isNaN(value.getTime())) return tagged('Date', NaN);
    if (/^(Object|Array|Map|Set|Date|RegExp|Module)$/.test(kind) || Object.keys(value).length > 0)
      return undefined;
    throw new TypeError(`a ${kind} has no form that a page could take.`);
  };
  const carried = copyWith(args, (value) => {
    const subject = subjects.get(value);
    if (subject?.locator.steps.length === 0)
      throw new TypeError('a browser has no form in a page.');
    if (subject) return tagged('Element', queries.push(subject) - 1);
    const replacement = tag(value);
    hasTags ||= !!replacement;
    return replacement;
  }) as unknown[];
  return { carried, hasTags, queries };
}

/** Runs in the page, on arguments that have no cycle. Elements and all else stay as they are. */
export function reviveInPage(whole: unknown): unknown {
  const revive = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map(revive);
    if (value instanceof Map) return new Map(revive([...value]) as [unknown, unknown][]);
    if (value instanceof Set) return new Set(revive([...value]) as unknown[]);
    if (Object.getPrototypeOf(value) !== Object.prototype) return value;
    if (!('$specford' in value))
      return Object.fromEntries(revive(Object.entries(value)) as [string, unknown][]);
    const { $specford: kind, parts } = value as Tagged;
    const [first, message] = parts as [string, string];
    const make = (name: string, from: unknown): object =>
      new (Reflect.get(globalThis, name) as new (from: unknown) => object)(from);
    if (kind === 'Error') {
      const isBuiltIn = /^(Type|Range|Syntax|Reference|URI|Eval)Error$/.test(first);
      return isBuiltIn ? make(first, message) : Object.assign(new Error(message), { name: first });
    }
    if (/^(URL|URLSearchParams|Date)$/.test(kind)) return make(kind, first);
    const { buffer } = Uint8Array.from(atob(first), (character) => character.charCodeAt(0));
    return kind === 'ArrayBuffer' ? buffer : make(kind, buffer);
  };
  return revive(whole);
}

const refusalOf = (name: unknown): TypeError =>
  new TypeError(
    `evaluate cannot bring a ${String(name)} out of its page. Return the data that you need from it.`,
  );

/** A function may give one of these by the way, or among what is wanted. Only using it is a mistake. */
function unusable(name: unknown): object {
  const refuse = (): never => {
    throw refusalOf(name);
  };
  return new Proxy(
    { [inspect.custom]: () => `[${String(name)}]` },
    { get: (_, key) => (key === 'then' ? undefined : refuse()), has: refuse, ownKeys: refuse },
  );
}

function revive({ $specford: kind, parts }: Tagged, inner: (item: unknown) => unknown): unknown {
  const [first, message, stack, more] = parts as [string, string, string, object];
  const Kind = Reflect.get(globalThis, kind) as (new (from: unknown) => object) | undefined;
  if (kind === 'Error') {
    const BuiltIn = /^(Type|Range|Syntax|Reference|URI|Eval)Error$/.test(first)
      ? (Reflect.get(globalThis, first) as ErrorConstructor)
      : Error;
    const error = Object.assign(new BuiltIn(message), { stack }, inner(more));
    return error.name === first ? error : Object.assign(error, { name: first });
  }
  if (Kind && (kind === 'URL' || kind === 'URLSearchParams')) return new Kind(first);
  if (!Kind || !BYTES.test(kind)) return unusable(BYTES.test(kind) ? kind : first);
  const { buffer } = new Uint8Array(Buffer.from(first, 'base64'));
  return kind === 'ArrayBuffer' ? buffer : new Kind(buffer);
}

/** A result as the test gets it. */
export function fromPage(carried: unknown): unknown {
  if (isTagged(carried) && carried.$specford === 'opaque') throw refusalOf(carried.parts[0]);
  const reviving = new Set<object>();
  return copyWith(carried, (value, inner) => {
    if (!isTagged(value) || !Array.isArray(value.parts)) return undefined;
    // An error can be its own cause.
    if (reviving.has(value)) return unusable('circular error');
    reviving.add(value);
    return revive(value, inner);
  });
}
