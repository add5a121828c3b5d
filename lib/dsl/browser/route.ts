import {
  assertShape,
  flag,
  isRecord,
  milliseconds,
  record,
  shape,
  wholeNumber,
} from '../../base/shape';
import type { RouteAnswer, RouteRule } from '../../bridge/routes';
import type { HttpResponse } from '../http';
import { HEADERS } from '../options';
import { TEXT_OR_BYTES } from '../query/files';
import type { PageRequest } from './exchange';
import { asStub } from './real-answer';
import { toRoutePattern } from './route-pattern';

/** Which requests a route takes, and when it answers. */
export interface RouteOptions {
  /** Such as `'POST'`. Default: any. */
  method?: string;
  /** After this many requests, the route is gone. */
  times?: number;
  /** Milliseconds before the answer. By itself, it slows the server's own answer. */
  delay?: number;
}

/** What a routed request gets in place of its server's answer. */
export type RouteResponse =
  | 'abort'
  | (RouteOptions & {
      /** Default: 200. */
      status?: number;
      /** For several cookies, give `set-cookie` a list, or a line for each. */
      headers?: Record<string, string | readonly string[]>;
      body?: string | Uint8Array;
      /** Sent as JSON, with that content type. */
      json?: unknown;
      /**
       * A body that comes piece by piece, each `delay` milliseconds after the one before.
       * @example { parts: [{ body: 'Hel' }, { body: 'lo', delay: 200 }] }
       */
      parts?: readonly { body: string | Uint8Array; delay?: number }[];
      abort?: boolean;
    });

/** What a route's handler gets. */
export interface RoutedRequest extends PageRequest {
  /**
   * Sends the request to its server, and gives the answer, to alter and give back.
   * @example browser.route('/api/me', (request) => ({ ...request.fetch(), status: 503 }));
   */
  fetch(): HttpResponse;
}

/** Gives a response, or nothing to let the request through. It cannot use the browser, or await. */
export type RouteHandler = (request: RoutedRequest) => RouteResponse | void;

const OPTION_KEYS = {
  method: shape('a method such as "POST"', (value) =>
    /^[a-z-]+$/i.test(typeof value === 'string' ? value : ''),
  ),
  times: wholeNumber(1),
  delay: milliseconds,
};

const isCookie = (name: string): boolean => /^set-cookie$/i.test(name);

const linesOf = (name: string, value: unknown): unknown[] =>
  isCookie(name) && typeof value === 'string' ? value.split('\n') : [value].flat();

const RESPONSE_KEYS = {
  status: wholeNumber(200, 599),
  headers: shape(
    HEADERS.expected,
    (value) =>
      isRecord(value) &&
      Object.entries(value).every(([name, given]) =>
        linesOf(name, given).every((line) => HEADERS.accepts({ [name]: line })),
      ),
  ),
  body: TEXT_OR_BYTES,
  parts: {
    ...shape('a list such as [{ body: "Hi", delay: 100 }]', Array.isArray),
    items: record({ body: TEXT_OR_BYTES, delay: milliseconds }, ['body']),
  },
  json: shape('JSON', () => true),
  abort: flag,
};

const expected = `"abort" or an object such as { status: 200, json: [] }`;
const RESPONSE = { ...record({ ...RESPONSE_KEYS, ...OPTION_KEYS }), expected };
const HANDLERS_RESPONSE = { ...record({ ...RESPONSE_KEYS, delay: milliseconds }), expected };

const bytesOf = (body: string | Uint8Array): Uint8Array => new Uint8Array(Buffer.from(body));

function toAnswer(response: RouteResponse): RouteAnswer {
  if (response === 'abort') return { does: 'abort' };
  const { status = 200, headers = {}, body = '', json, parts, abort, delay } = response;
  if (abort) return { does: 'abort', delay };
  const isOnlyDelay =
    delay !== undefined && !Object.keys(RESPONSE_KEYS).some((key) => key in response);
  if (isOnlyDelay) return { does: 'pass', delay };
  const type = json === undefined ? 'text/html; charset=utf-8' : 'application/json';
  const given = Object.entries(headers).map(
    ([name, value]) =>
      [name.toLowerCase(), [value].flat().join(isCookie(name) ? '\n' : ', ')] as const,
  );
  const head = {
    delay,
    status,
    headers: { 'content-type': type, 'cache-control': 'no-store', ...Object.fromEntries(given) },
  };
  if (!parts)
    return {
      does: 'respond',
      ...head,
      body: bytesOf(json === undefined ? body : JSON.stringify(json)),
    };
  if (response.body !== undefined || json !== undefined)
    throw new TypeError('A response takes parts in place of body or json, not with them.');
  const pieces = parts.map((part) => ({ body: bytesOf(part.body), delay: part.delay ?? 0 }));
  return { does: 'stream', ...head, parts: pieces };
}

/** @internal */
export function toHandlersAnswer(returned: unknown): RouteAnswer {
  if (returned === undefined || returned === null || returned === false) return { does: 'pass' };
  if (returned instanceof Promise) {
    returned.catch(() => {});
    throw new TypeError(
      "A route's handler cannot be async, since it runs while the test is blocked. To answer late, give { delay }.",
    );
  }
  const response = isRecord(returned) ? asStub(returned) : returned;
  if (response !== 'abort') assertShape(response, HANDLERS_RESPONSE, "The handler's response");
  return toAnswer(response as RouteResponse);
}

/** @internal */
export function toRouteRule(
  pattern: string | RegExp,
  response: RouteResponse | RouteHandler,
  options: RouteOptions,
): Omit<RouteRule, 'id'> {
  const isHandler = typeof response === 'function';
  if (!isHandler && response !== 'abort') assertShape(response, RESPONSE, 'response');
  assertShape(options, record(OPTION_KEYS), 'options');
  const { method, times, delay } = { ...(typeof response === 'object' && response), ...options };
  return {
    pattern: toRoutePattern(pattern),
    method: method?.toUpperCase(),
    times,
    delay,
    answer: isHandler ? undefined : toAnswer(response),
  };
}
