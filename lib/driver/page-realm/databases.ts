import type { SavedDatabase } from '../../bridge/records';

/** Gives the origin's databases as JSON, and the names of stores that hold what cannot be copied. */
export async function readDatabases(): Promise<string> {
  const result = <T>(request: IDBRequest<T>): Promise<T> =>
    new Promise((resolve, reject) => {
      request.onsuccess = () => resolve(request.result);
      request.onerror = () => reject(request.error as Error);
    });
  const toBase64 = (bytes: Uint8Array): string =>
    btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  async function encode(value: unknown, around: unknown[] = []): Promise<unknown> {
    const tagged = ($type: string, ...parts: unknown[]): object => ({ $type, parts });
    if (value === undefined) return tagged('undefined');
    if (typeof value === 'bigint') return tagged('BigInt', String(value));
    if (typeof value === 'number' && !Number.isFinite(value))
      return tagged('Number', String(value));
    if (typeof value !== 'object' || value === null) return value;
    if (around.includes(value)) throw new Error('a value that contains itself');
    const all = (items: unknown[]): Promise<unknown[]> =>
      Promise.all(items.map((item) => encode(item, [...around, value])));
    const type = Object.prototype.toString.call(value).slice(8, -1);
    if (Array.isArray(value)) return all(Array.from(value));
    if (value instanceof Date) return tagged(type, ...(await all([value.getTime()])));
    if (value instanceof RegExp) return tagged(type, value.source, value.flags);
    if (value instanceof Map || value instanceof Set) return tagged(type, await all([...value]));
    if (value instanceof ArrayBuffer) return tagged(type, toBase64(new Uint8Array(value)));
    if (ArrayBuffer.isView(value)) {
      const { buffer, byteOffset, byteLength } = value;
      return tagged(type, ...(await all([buffer.slice(byteOffset, byteOffset + byteLength)])));
    }
    if (value instanceof Blob) {
      const { name, lastModified } = value as File;
      const options = { type: value.type, lastModified };
      const parts = [[await value.arrayBuffer()], ...(type === 'File' ? [name] : []), options];
      return tagged(type, ...(await all(parts)));
    }
    if (type === 'CryptoKey') {
      const key = value as CryptoKey;
      if (!key.extractable) throw new Error('a key that may not be exported');
      const exported = await crypto.subtle.exportKey('jwk', key);
      return tagged(type, ...(await all([exported, key.algorithm, key.usages])));
    }
    if (type !== 'Object') throw new Error(`a value of the type ${type}`);
    const entries = (await all(Object.entries(value))) as [string, unknown][];
    return '$type' in value ? tagged(type, entries) : Object.fromEntries(entries);
  }

  const databases: SavedDatabase[] = [];
  const losses = new Set<string>();
  for (const { name = '' } of await indexedDB.databases()) {
    const database = await result(indexedDB.open(name));
    const stores: SavedDatabase['stores'] = [];
    for (const storeName of Array.from(database.objectStoreNames)) {
      const store = database.transaction(storeName).objectStore(storeName);
      const indexes = Array.from(store.indexNames, (indexName) => {
        const { keyPath, unique, multiEntry } = store.index(indexName);
        return { name: indexName, keyPath, unique, multiEntry };
      });
      const [keys, values] = await Promise.all([
        result(store.getAllKeys()),
        result(store.getAll()),
      ]);
      const records: [unknown, unknown][] = [];
      for (const [index, key] of keys.entries()) {
        try {
          records.push([await encode(key), await encode(values[index])]);
        } catch (error) {
          losses.add(`the store "${storeName}" of "${name}" holds ${(error as Error).message}`);
        }
      }
      const { keyPath, autoIncrement } = store;
      stores.push({ name: storeName, keyPath, autoIncrement, indexes, records });
    }
    databases.push({ name, version: database.version, stores });
    database.close();
  }
  return JSON.stringify({ databases, losses: [...losses] });
}

export async function writeDatabases(json: string): Promise<void> {
  async function decode(value: unknown): Promise<unknown> {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return Promise.all(value.map(decode));
    if (!('$type' in value))
      return Object.fromEntries((await decode(Object.entries(value))) as [string, unknown][]);
    const { $type: type, parts: written } = value as { $type: string; parts: unknown[] };
    const parts = (await decode(written)) as [never, never, never];
    const [first, second, third] = parts;
    if (type === 'undefined') return undefined;
    if (type === 'BigInt') return BigInt(first);
    if (type === 'Number') return Number(first);
    if (type === 'Object') return Object.fromEntries(first);
    if (type === 'ArrayBuffer')
      return Uint8Array.from(atob(first), (character) => character.charCodeAt(0)).buffer;
    if (type === 'CryptoKey') return crypto.subtle.importKey('jwk', first, second, true, third);
    if (!/^(Date|RegExp|Map|Set|Blob|File|DataView|\w+\d\w*Array)$/.test(type))
      throw new Error(`"${type}" is no type of a saved value`);
    return Reflect.construct(Reflect.get(window, type) as new () => object, parts);
  }

  for (const { name, version, stores } of JSON.parse(json) as SavedDatabase[]) {
    // A transaction does not outlast an await, so all is decoded first.
    const records = (await decode(stores.map((store) => store.records))) as [
      IDBValidKey,
      unknown,
    ][][];
    await new Promise<void>((resolve, reject) => {
      const opening = indexedDB.open(name, version);
      opening.onupgradeneeded = () => {
        for (const [position, { name, keyPath, autoIncrement, indexes }] of stores.entries()) {
          const store = opening.result.createObjectStore(name, { keyPath, autoIncrement });
          for (const index of indexes) store.createIndex(index.name, index.keyPath, index);
          for (const [key, value] of records[position] ?? [])
            store.put(value, keyPath === null ? key : undefined);
        }
      };
      opening.onerror = () => reject(opening.error as Error);
      opening.onsuccess = () => resolve(opening.result.close());
    });
  }
}
