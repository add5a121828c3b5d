/** Copies a value, with each part that BiDi cannot carry turned into data or marked as opaque. */
export function toNaturalForm(whole: unknown): unknown {
  const copies = new Map<unknown, unknown>();
  const tagged = ($specford: string, ...parts: unknown[]): object => ({ $specford, parts });
  const bytesOf = (bytes: Uint8Array): string =>
    btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));

  function classOf(value: object): string {
    try {
      return Object.prototype.toString.call(value).slice(8, -1);
    } catch {
      return 'Window';
    }
  }

  function convert(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (copies.has(value)) return copies.get(value);
    const kind = classOf(value);
    const keep = <T>(copy: T): T => (copies.set(value, copy), copy);
    if (kind === 'Window' || (value as Window).window === value) return tagged('live', 'Window');
    if (
      /^(Date|RegExp|NodeList|HTMLCollection)$/.test(kind) ||
      (kind !== 'Object' && 'nodeType' in value)
    )
      return value;
    if (kind === 'Error' || kind === 'DOMException') {
      const { name, message, stack } = value as Error;
      const error = keep(tagged('Error', String(name), String(message), stack)) as {
        parts: unknown[];
      };
      error.parts.push(convert({ ...value, ...('cause' in value && { cause: value.cause }) }));
      return error;
    }
    if (kind === 'ArrayBuffer') return tagged(kind, bytesOf(new Uint8Array(value as ArrayBuffer)));
    if (ArrayBuffer.isView(value))
      return tagged(
        kind,
        bytesOf(new Uint8Array(value.buffer, value.byteOffset, value.byteLength)),
      );
    if (kind === 'URL' || kind === 'URLSearchParams') return tagged(kind, String(value as URL));
    if (/^(String|Number|Boolean)$/.test(kind)) return value.valueOf();
    if (kind === 'Map') {
      const map = keep(new Map());
      for (const [key, item] of value as Map<unknown, unknown>)
        map.set(convert(key), convert(item));
      return map;
    }
    if (kind === 'Set') {
      const set = keep(new Set());
      for (const item of value as Set<unknown>) set.add(convert(item));
      return set;
    }
    if (
      /^(Array|Arguments|DOMTokenList|DOMStringList|DOMRectList|\w+(Collection|NodeList))$/.test(
        kind,
      )
    ) {
      const list = keep<unknown[]>([]);
      for (const item of Array.from(value as unknown[])) list.push(convert(item));
      return list;
    }
    const { toJSON } = value as { toJSON?: () => unknown };
    if (kind !== 'Object' && typeof toJSON === 'function') return convert(toJSON.call(value));
    const isTable = kind === 'Headers' || kind === 'FormData';
    const entries = isTable ? Array.from(value as Headers) : Object.entries(value);
    const isLive =
      value instanceof EventTarget || /^(Response|\w+Observer|\w+Controller)$/.test(kind);
    const hasForm = isTable || /^(Object|Storage|DOMStringMap)$/.test(kind) || entries.length > 0;
    if (!hasForm) return tagged(isLive ? 'live' : 'opaque', kind);
    const object = keep({});
    for (const [key, item] of entries)
      Object.defineProperty(object, key, {
        value: convert(item),
        enumerable: true,
        configurable: true,
      });
    return object;
  }
  return convert(whole);
}
