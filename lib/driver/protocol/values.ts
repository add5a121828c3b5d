import { inspect } from 'node:util';
import { isTagged, tagged, type Tagged } from '../../base/tagged';
import { CallFailure } from '../call-failure';
import type { Protocol } from './bidi';

type Local = Protocol.Script.LocalValue;
type Remote = Protocol.Script.RemoteValue;

/** A value from the test, as an argument for the page. */
export function toLocal(value: unknown, elements: Local[] = [], enclosing: unknown[] = []): Local {
  if (value === undefined) return { type: 'undefined' };
  if (value === null) return { type: 'null' };
  if (typeof value === 'string') return { type: 'string', value };
  if (typeof value === 'boolean') return { type: 'boolean', value };
  if (typeof value === 'bigint') return { type: 'bigint', value: String(value) };
  if (typeof value === 'number') {
    if (Object.is(value, -0)) return { type: 'number', value: '-0' };
    return { type: 'number', value: Number.isFinite(value) ? value : (String(value) as 'NaN') };
  }
  if (value instanceof Date) return { type: 'date', value: value.toISOString() };
  if (value instanceof RegExp) {
    return { type: 'regexp', value: { pattern: value.source, flags: value.flags } };
  }
  const element =
    isTagged(value) && value.$specford === 'Element' && elements[Number(value.parts[0])];
  if (element) return element;
  if (enclosing.includes(value)) throw new CallFailure('an argument contains itself');
  const inner = (item: unknown): Local => toLocal(item, elements, [...enclosing, value]);
  if (Array.isArray(value)) return { type: 'array', value: Array.from(value, inner) };
  if (value instanceof Set) return { type: 'set', value: Array.from(value, inner) };
  if (value instanceof Map) {
    return { type: 'map', value: Array.from(value, ([key, item]) => [inner(key), inner(item)]) };
  }
  return { type: 'object', value: Object.entries(value).map(([key, item]) => [key, inner(item)]) };
}

/** An element cannot leave its page, so it arrives as its name and attributes. */
function nodeSummary(node: Protocol.Script.NodeProperties | undefined): object {
  const { localName, attributes, nodeType, nodeValue } = node ?? {};
  const tagName = localName?.toUpperCase();
  if (!tagName) return { nodeType, nodeValue };
  const names = { id: attributes?.id ?? '', className: attributes?.class ?? '' };
  return { ...attributes, ...names, tagName, nodeName: tagName, nodeType };
}

/** A value from the page, as a plain one. `forOpaque` gives what stands for a part that came without content. */
export function fromRemote(
  remote: Remote,
  forOpaque: (opaque: Tagged) => unknown = (opaque) => opaque,
  seen = new Map<string, unknown>(),
): unknown {
  const id = 'internalId' in remote ? remote.internalId : undefined;
  if (id && seen.has(id)) return seen.get(id);
  const remember = <T>(value: T): T => (id && seen.set(id, value), value);
  const inner = (item: Remote | string): unknown =>
    typeof item === 'string' ? item : fromRemote(item, forOpaque, seen);
  switch (remote.type) {
    case 'null':
      return null;
    case 'string':
    case 'boolean':
      return remote.value;
    case 'number':
      return Number(remote.value);
    case 'bigint':
      return BigInt(remote.value);
    case 'date':
      return new Date(remote.value);
    case 'regexp':
      try {
        return new RegExp(remote.value.pattern, remote.value.flags);
      } catch {
        // The browser may know syntax that this Node does not.
        return forOpaque(tagged('opaque', `RegExp /${remote.value.pattern}/${remote.value.flags}`));
      }
    case 'node':
      return remember(nodeSummary(remote.value));
    case 'array':
    case 'nodelist':
    case 'htmlcollection': {
      const items = remember<unknown[]>([]);
      for (const item of remote.value ?? []) items.push(inner(item));
      return items;
    }
    case 'set':
      return remember(new Set(remote.value?.map(inner)));
    case 'map':
      return remember(new Map(remote.value?.map(([key, item]) => [inner(key), inner(item)])));
    case 'object': {
      if (!remote.value) return forOpaque(tagged('opaque', 'object'));
      const object = remember({});
      for (const [key, item] of remote.value) {
        const property = {
          value: inner(item),
          enumerable: true,
          writable: true,
          configurable: true,
        };
        Object.defineProperty(
          object,
          typeof key === 'string' ? key : inspect(inner(key)),
          property,
        );
      }
      return object;
    }
    case 'undefined':
    case 'function':
    case 'symbol':
      return undefined;
    default:
      return forOpaque(tagged('opaque', remote.type));
  }
}
