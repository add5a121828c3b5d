import { assertShape, isRecord, record, shape } from '../base/shape';
import { namesPassword } from '../base/text/names-password';
import { resolveAddress } from './browser/address';
import { parseJson } from './browser/exchange';
import { refuseOwnServer } from './calls/own-server';
import type { TabHandle } from './calls/tab-handle';
import { host } from './host';
import { HEADERS } from './options';
import { toText } from './pattern';

type FormValue = string | number | boolean;

/** What to send. Give at most one of `json`, `form` and `body`. */
export interface HttpOptions {
  json?: unknown;
  /** Sent as a browser sends a form. A list repeats its field. */
  form?: Record<string, FormValue | FormValue[]>;
  body?: string | Uint8Array;
  headers?: Record<string, string>;
}

/** The answer to a request of `context.http`, after any redirects. */
export interface HttpResponse {
  status: number;
  /** Whether the status is from 200 to 299. */
  ok: boolean;
  /** Where the last redirect led. */
  url: string;
  /** By lower-case name. */
  headers: Record<string, string>;
  body: string;
  /** The body, parsed. `undefined` if it is no JSON. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  json: any;
}

type Send = (path: string, options?: HttpOptions) => HttpResponse;

/**
 * Sends requests as a user: with its cookies, both ways, and its options. An error status does not throw.
 * @example const { id } = context.http.post('/api/orders', { json: { tea: 2 } }).json;
 */
export interface Http {
  get: Send;
  post: Send;
  put: Send;
  patch: Send;
  delete: Send;
}

const isFormValue = (value: unknown): boolean =>
  ['string', 'number', 'boolean'].includes(typeof value);

const OPTIONS = record({
  json: shape('what JSON can hold', (value) => !['function', 'symbol'].includes(typeof value)),
  form: shape(
    'a plain object of strings, numbers and booleans',
    (value) =>
      isRecord(value) &&
      !(Symbol.iterator in value) &&
      Object.values(value).flat().every(isFormValue),
  ),
  body: shape(
    'a string or bytes (for an object, use json)',
    (value) => typeof value === 'string' || value instanceof Uint8Array,
  ),
  headers: HEADERS,
});

function contentOf({ json, form, body }: HttpOptions): { type?: string; body?: Uint8Array } {
  if ([json, form, body].filter((content) => content !== undefined).length > 1)
    throw new TypeError('options takes one of json, form and body, not several.');
  if (json !== undefined)
    return { type: 'application/json', body: Buffer.from(JSON.stringify(json)) };
  if (form) {
    const fields = Object.entries(form).flatMap(([name, values]) =>
      [values].flat().map((value) => [name, String(value)]),
    );
    const encoded = new URLSearchParams(fields).toString();
    return { type: 'application/x-www-form-urlencoded', body: Buffer.from(encoded) };
  }
  return typeof body === 'string'
    ? { type: 'text/plain;charset=UTF-8', body: Buffer.from(body) }
    : { body };
}

/** A server may log what it was sent, and a failure shows that log. */
function keepPasswords(content: unknown): void {
  for (const [name, value] of isRecord(content) ? Object.entries(content) : []) {
    if (typeof value === 'string' && namesPassword(name)) host.keepSecret(value);
    else keepPasswords(value);
  }
}

/** @internal */
export function httpFor(tab: TabHandle): Http {
  const sender =
    (method: string): Send =>
    (path, options = {}) => {
      const verb = `send ${method}`;
      const url = resolveAddress(toText(path, 'The path to send to'), undefined, verb);
      if (!/^https?:/.test(url)) throw new Error(`Could not ${verb} ${url}: it is no web address.`);
      assertShape(options, OPTIONS, 'options');
      const { type, body } = contentOf(options);
      keepPasswords(options.json ?? options.form);
      const headers: Record<string, string> = type ? { 'content-type': type } : {};
      for (const [name, value] of Object.entries(options.headers ?? {}))
        headers[name.toLowerCase()] = value;
      const what = `${verb} ${url.slice(0, 300)}`;
      refuseOwnServer(url, what);
      const answer = tab.call('http', { method, url, headers, body }, { what });
      const ok = answer.status >= 200 && answer.status < 300;
      return { ...answer, ok, json: parseJson(answer.body) };
    };
  return {
    get: sender('GET'),
    post: sender('POST'),
    put: sender('PUT'),
    patch: sender('PATCH'),
    delete: sender('DELETE'),
  };
}
