import type { Protocol } from '../../../protocol/bidi';

type Local = Protocol.Script.LocalValue;

export interface CallOptions {
  args: Local[];
  awaits: boolean;
  /** Whether the result needs a handle. */
  keeps: boolean;
}

export interface Outcome {
  /** BiDi's form of the value, with the numbers of kept things in place of its ids. */
  value?: unknown;
  thrown?: string;
  address: string;
}

export interface Caller {
  kept: unknown[];
  describe(value: unknown): unknown;
  /** `given` has the options, and then the nodes that the arguments refer to. */
  call(code: (...args: unknown[]) => unknown, given: ArrayLike<unknown>): Promise<Outcome>;
}

/**
 * Runs in a realm, and turns its values into BiDi's and back. Only the inspector holds what it gives.
 * It uses plain loops, since a page may have replaced the methods of arrays.
 */
export function makeCaller(isSandbox: boolean): Caller {
  const kept: unknown[] = [];
  const windows = isSandbox ? new Map<unknown, number>() : undefined;
  const keep = (value: unknown): number => ((kept[kept.length] = value), kept.length - 1);
  const each = <T, U>(items: ArrayLike<T>, change: (item: T) => U): U[] => {
    const changed: U[] = [];
    for (let at = 0; at < items.length; at++) changed[at] = change(items[at] as T);
    return changed;
  };

  function make(local: Local, given: ArrayLike<unknown>): unknown {
    if ('handle' in local) return kept[+(local.handle as string)];
    if ('sharedId' in local) return given[+local.sharedId];
    const inner = (item: Local | string): unknown =>
      typeof item === 'string' ? item : make(item, given);
    const pair = ([key, item]: [Local | string, Local]): [unknown, unknown] => [
      inner(key),
      inner(item),
    ];
    switch (local.type) {
      case 'undefined':
        return undefined;
      case 'null':
        return null;
      case 'number':
        return +local.value;
      case 'bigint':
        return BigInt(local.value);
      case 'date':
        return new Date(local.value);
      case 'regexp':
        return new RegExp(local.value.pattern, local.value.flags);
      case 'array':
        return each(local.value, inner);
      case 'set':
        return new Set(each(local.value, inner));
      case 'map':
        return new Map(each(local.value, pair));
      case 'object': {
        let object = {};
        each(
          local.value,
          ({ 0: key, 1: item }) => (object = { ...object, [key as string]: inner(item) }),
        );
        return object;
      }
      case 'channel':
        return (data: unknown) => console.debug('specford:channel', local.value.channel, data, {});
      default:
        return local.value;
    }
  }

  function ownerOf(window: unknown, root: ParentNode): Element | undefined {
    for (const element of root.querySelectorAll('*')) {
      if ((element as HTMLIFrameElement).contentWindow === window) return element;
      const owner = element.shadowRoot && ownerOf(window, element.shadowRoot);
      if (owner) return owner;
    }
    return undefined;
  }

  function describeNode(node: Element): object {
    const { nodeType, nodeValue, localName } = node;
    let attributes = {};
    if (nodeType === 1)
      each(node.attributes, ({ name, value }) => (attributes = { ...attributes, [name]: value }));
    const sharedId = isSandbox ? keep(node) : undefined;
    return { type: 'node', sharedId, value: { nodeType, nodeValue, localName, attributes } };
  }

  function describe(whole: unknown): unknown {
    const seen: unknown[] = [];
    const { indexOf } = Array.prototype;
    function convert(value: unknown): object {
      const type = typeof value;
      if (value === null) return { type: 'null' };
      if (type === 'string' || type === 'boolean') return { type, value };
      if (type === 'number' || type === 'bigint')
        return { type, value: value === 0 && 1 / value < 0 ? '-0' : `${value as number}` };
      if (type !== 'object') return { type };
      if ((value as Window).window === value) {
        if (windows && !windows.has(value)) windows.set(value, keep(ownerOf(value, document)));
        return { type: 'window', owner: windows?.get(value) };
      }
      const earlier = indexOf.call(seen, value);
      if (earlier >= 0) return { type: 'object', internalId: `${earlier}` };
      const internalId = `${((seen[seen.length] = value), seen.length - 1)}`;
      return { ...convertObject(value as object), internalId };
    }
    function convertObject(value: object): object {
      const kind = {}.toString.call(value).slice(8, -1);
      if (kind === 'Array' || kind === 'NodeList' || kind === 'HTMLCollection')
        return { type: 'array', value: each(value as unknown[], convert) };
      if (kind === 'Set')
        return { type: 'set', value: each([...(value as Set<unknown>)], convert) };
      if (kind === 'Map')
        return {
          type: 'map',
          value: each([...(value as Map<unknown, unknown>)], (pair) => each(pair, convert)),
        };
      if (kind === 'Date' && +value === +value)
        return { type: 'date', value: (value as Date).toISOString() };
      if (kind === 'RegExp') {
        const { source: pattern, flags } = value as RegExp;
        return { type: 'regexp', value: { pattern, flags } };
      }
      if (kind !== 'Object')
        return 'nodeType' in value ? describeNode(value as Element) : { type: 'object' };
      const entry = (key: string): unknown[] => [key, convert(value[key as never])];
      return { type: 'object', value: each(Object.keys(value), entry) };
    }
    return convert(whole);
  }

  function textOf(thrown: unknown): string {
    try {
      return typeof thrown === 'symbol' ? thrown.toString() : `${thrown as string}`;
    } catch {
      return 'an object';
    }
  }

  /** While its compositor runs an animation, WebKit leaves the boxes as they were. */
  function wakeBoxes(): void {
    for (const { effect } of Document.prototype.getAnimations.call(document))
      effect?.updateTiming({});
  }

  return {
    kept,
    describe,
    async call(code, given) {
      const { args, awaits, keeps } = given[0] as CallOptions;
      try {
        if (isSandbox) wakeBoxes();
        // eslint-disable-next-line prefer-spread -- A page may have replaced the iterator of arrays.
        let result = code.apply(
          undefined,
          each(args, (local) => make(local, given)),
        );
        if (awaits) result = await result;
        const handle =
          keeps && result && typeof result === 'object' ? `${keep(result)}` : undefined;
        return { value: { ...(describe(result) as object), handle }, address: location.href };
      } catch (thrown) {
        return { thrown: textOf(thrown), address: location.href };
      }
    },
  };
}
