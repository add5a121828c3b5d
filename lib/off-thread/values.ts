import { types } from 'node:util';
import type { Packed } from './messages';

const COPIED = [types.isDate, types.isRegExp, types.isAnyArrayBuffer, types.isArrayBufferView];

/** An instance without methods, such as a database's row, is only data too. */
function isData(value: object): boolean {
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (!prototype || prototype === Object.prototype) return true;
  const parent = Object.getPrototypeOf(prototype) as object | null;
  return Reflect.ownKeys(prototype).length < 2 && (!parent || parent === Object.prototype);
}

function copyOf(value: unknown): Packed | undefined {
  try {
    return { is: 'copy', value: structuredClone(value) };
  } catch {
    return undefined;
  }
}

/** `known` gives what already has a number, and `keep` deals with what cannot be copied. */
export function pack(
  value: unknown,
  known: (value: object) => Packed | undefined,
  keep: (value: object) => Packed,
  around: object[] = [],
): Packed {
  if (typeof value === 'symbol') return { is: 'copy', value: String(value) };
  if (value === null || (typeof value !== 'object' && typeof value !== 'function'))
    return { is: 'copy', value };
  const kept = known(value);
  if (kept) return kept;
  if (typeof value === 'function' || types.isProxy(value) || around.includes(value))
    return keep(value);
  const inner = (item: unknown): Packed => pack(item, known, keep, [...around, value]);
  const entries = (keys: string[]): [string, Packed][] =>
    keys.map((key) => [key, inner(Reflect.get(value, key))]);
  if (Buffer.isBuffer(value)) return { is: 'buffer', bytes: new Uint8Array(value) };
  if (COPIED.some((test) => test(value))) return { is: 'copy', value };
  if (types.isMap(value) || types.isSet(value)) return copyOf(value) ?? keep(value);
  if (Array.isArray(value)) return { is: 'array', items: value.map(inner) };
  if (value instanceof Error) {
    const { name, message, stack } = value;
    const keys = [...Object.keys(value), ...['cause', 'errors'].filter((key) => key in value)];
    return { is: 'error', name, message, stack, entries: entries(keys) };
  }
  // An object with methods has a state that they change, which a copy would miss.
  const isLive = Object.values(Object.getOwnPropertyDescriptors(value)).some(
    (property) => typeof property.value === 'function' || property.get,
  );
  return isData(value) && !isLive
    ? { is: 'record', entries: entries(Object.keys(value)) }
    : keep(value);
}

export function unpack(packed: Packed, find: (kept: Packed & { is: 'kept' }) => unknown): unknown {
  const recordOf = (entries: [string, Packed][]): object =>
    Object.fromEntries(entries.map(([key, item]) => [key, unpack(item, find)]));
  switch (packed.is) {
    case 'copy':
      return packed.value;
    case 'buffer':
      return Buffer.from(packed.bytes);
    case 'array':
      return packed.items.map((item) => unpack(item, find));
    case 'record':
      return recordOf(packed.entries);
    case 'error': {
      const { name, message, stack, entries } = packed;
      const kinds = [TypeError, RangeError, SyntaxError, ReferenceError];
      const error = new (kinds.find((kind) => kind.name === name) ?? Error)(message);
      return Object.assign(error, recordOf(entries), error.name !== name && { name }, { stack });
    }
    case 'kept':
      return find(packed);
  }
}
