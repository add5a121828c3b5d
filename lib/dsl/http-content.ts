import { randomUUID } from 'node:crypto';
import { isRecord, mismatches, shape, type Shape } from '../base/shape';
import { MEMORY_FILE, typeOf, type MemoryFile } from './query/files';

type FormValue = string | number | boolean;

/** What a request sends. Give at most one. */
export interface HttpContent {
  json?: unknown;
  /** Sent as a browser sends a form. A list repeats its field. */
  form?: Record<string, FormValue | FormValue[]>;
  /**
   * Sent as a browser sends a form with files.
   * @example { multipart: { title: 'Stock', file: { name: 'stock.csv', content: 'tea,2' } } }
   */
  multipart?: Record<string, FormValue | MemoryFile | (FormValue | MemoryFile)[]>;
  body?: string | Uint8Array;
}

const isFormValue = (value: unknown): boolean =>
  ['string', 'number', 'boolean'].includes(typeof value);

const fieldsOf = (expected: string, accepts: Shape['accepts']): Shape =>
  shape(
    `a plain object of ${expected}`,
    (value) =>
      isRecord(value) && !(Symbol.iterator in value) && Object.values(value).flat().every(accepts),
  );

/** @internal */
export const FIELDS = fieldsOf('strings, numbers and booleans', isFormValue);

/** @internal */
export const CONTENT_KEYS: Record<keyof HttpContent, Shape> = {
  json: shape('what JSON can hold', (value) => !['function', 'symbol'].includes(typeof value)),
  form: FIELDS,
  multipart: fieldsOf(
    'strings, numbers, booleans and files such as { name, content }',
    (value) => isFormValue(value) || mismatches(value, MEMORY_FILE, 'file').length === 0,
  ),
  body: shape(
    'a string or bytes (for an object, use json)',
    (value) => typeof value === 'string' || value instanceof Uint8Array,
  ),
};

const entriesOf = <Value>(fields: Record<string, Value | Value[]>): [string, Value][] =>
  Object.entries(fields).flatMap(([name, values]) =>
    ([values].flat() as Value[]).map((value): [string, Value] => [name, value]),
  );

/** @internal */
export const encodeFields = (fields: NonNullable<HttpContent['form']>): string =>
  String(new URLSearchParams(entriesOf(fields).map(([name, value]) => [name, String(value)])));

/** As the HTML standard writes it. `FormData` gives its bytes only asynchronously, and this thread is about to block. */
function encodeMultipart(fields: NonNullable<HttpContent['multipart']>, boundary: string): Buffer {
  const quoted = (name: string): string => `"${name.replace(/["\r\n]/g, encodeURIComponent)}"`;
  const parts = entriesOf<FormValue | MemoryFile>(fields).flatMap(([name, value]) => {
    const head = `--${boundary}\r\nContent-Disposition: form-data; name=${quoted(name)}`;
    if (typeof value !== 'object')
      return `${head}\r\n\r\n${String(value).replace(/\r?\n|\r/g, '\r\n')}\r\n`;
    const type = typeOf(value).replace(/[^ -~]/g, '') || 'application/octet-stream';
    return [
      `${head}; filename=${quoted(value.name)}\r\nContent-Type: ${type}\r\n\r\n`,
      value.content,
      '\r\n',
    ];
  });
  return Buffer.concat([...parts, `--${boundary}--\r\n`].map((part) => Buffer.from(part)));
}

/** @internal */
export function contentOf({ json, form, multipart, body }: HttpContent): {
  type?: string;
  body?: Uint8Array;
} {
  if ([json, form, multipart, body].filter((content) => content !== undefined).length > 1)
    throw new TypeError('options takes one of json, form, multipart and body, not several.');
  if (json !== undefined)
    return { type: 'application/json', body: Buffer.from(JSON.stringify(json)) };
  if (form)
    return { type: 'application/x-www-form-urlencoded', body: Buffer.from(encodeFields(form)) };
  if (multipart) {
    const boundary = `----${randomUUID()}`;
    return {
      type: `multipart/form-data; boundary=${boundary}`,
      body: encodeMultipart(multipart, boundary),
    };
  }
  return typeof body === 'string'
    ? { type: 'text/plain;charset=UTF-8', body: Buffer.from(body) }
    : { body };
}
