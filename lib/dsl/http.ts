import { assertShape, record } from '../base/shape';
import { passwordsIn } from '../base/text/secrets-in';
import { shorten } from '../base/text/shorten';
import type { HttpAnswer } from '../bridge/http';
import { resolveAddress } from './browser/address';
import { parseJson } from './browser/exchange';
import { keepPasswords, keepSecretsIn } from './calls/keep-secrets';
import { refuseOwnServer } from './calls/own-server';
import type { TabHandle } from './calls/tab-handle';
import { host } from './host';
import { CONTENT_KEYS, contentOf, encodeFields, FIELDS, type HttpContent } from './http-content';
import { HEADERS } from './options';
import { toText } from './pattern';

/** What to send. Give at most one of `json`, `form`, `multipart` and `body`. */
export interface HttpOptions extends HttpContent {
  /**
   * Added to the address's query string. A list repeats its name.
   * @example context.http.get('/api/teas', { query: { kind: 'green', page: 2 } });
   */
  query?: HttpContent['form'];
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
  /**
   * Sends a GET request, and gives the answer. An error status does not throw.
   * @example context.http.get('/api/teas', { query: { page: 2 } }).json;
   */
  get: Send;
  /** Sends a HEAD request, and gives the answer. */
  head: Send;
  /**
   * Sends a POST request, and gives the answer.
   * @example context.http.post('/api/teas', { json: { name: 'Assam' } }).ok.should.be.true;
   */
  post: Send;
  /** Sends a PUT request, and gives the answer. */
  put: Send;
  /** Sends a PATCH request, and gives the answer. */
  patch: Send;
  /** Sends a DELETE request, and gives the answer. */
  delete: Send;
}

const OPTIONS = record({ ...CONTENT_KEYS, query: FIELDS, headers: HEADERS });

function withQuery(address: string, query: string): string {
  if (query === '') return address;
  const url = new URL(address);
  url.search += `${url.search && '&'}${query}`;
  return url.href;
}

function decode(bytes: Uint8Array, contentType = ''): string {
  try {
    return new TextDecoder(/charset="?([\w-]+)/i.exec(contentType)?.[1]).decode(bytes);
  } catch {
    return new TextDecoder().decode(bytes);
  }
}

/** @internal */
export function toResponse({ bytes, ...answer }: HttpAnswer): HttpResponse {
  const body = decode(bytes, answer.headers['content-type']);
  keepSecretsIn(answer.headers);
  return {
    ...answer,
    body,
    ok: answer.status >= 200 && answer.status < 300,
    json: parseJson(body),
  };
}

/** @internal */
export function httpFor(tab: TabHandle): Http {
  const sender =
    (method: string): Send =>
    (path, options = {}) => {
      const verb = `send ${method}`;
      const address = resolveAddress(toText(path, 'The path to send to'), undefined, verb);
      if (!/^https?:/.test(address))
        throw new Error(`Could not ${verb} ${address}: it is no web address.`);
      assertShape(options, OPTIONS, 'options');
      const url = withQuery(address, encodeFields(options.query ?? {}));
      const { type, body } = contentOf(options);
      for (const content of [options.json, options.form, options.multipart, options.query])
        keepPasswords(content);
      for (const password of [url, body ? decode(body) : ''].flatMap(passwordsIn))
        host.keepSecret(password);
      keepSecretsIn(options.headers);
      const headers: Record<string, string> = type ? { 'content-type': type } : {};
      for (const [name, value] of Object.entries(options.headers ?? {}))
        headers[name.toLowerCase()] = value;
      const what = `${verb} ${shorten(url, 300)}`;
      refuseOwnServer(url, what);
      return toResponse(tab.call('http', { method, url, headers, body }, { what }));
    };
  return {
    get: sender('GET'),
    head: sender('HEAD'),
    post: sender('POST'),
    put: sender('PUT'),
    patch: sender('PATCH'),
    delete: sender('DELETE'),
  };
}
