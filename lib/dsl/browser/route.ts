import { types } from 'node:util';
import { escapeRegExp } from '../../base/escape-regexp';
import { assertShape, flag, record, shape, wholeNumber } from '../../base/shape';
import type { RouteAnswer } from '../../bridge/calls';
import { HEADERS } from '../options';
import { toText } from '../pattern';

/** What a routed request gets in place of its server's answer. */
export type RouteResponse =
  | 'abort'
  | {
      /** Default: 200. */
      status?: number;
      headers?: Record<string, string>;
      body?: string | Uint8Array;
      /** Sent as JSON, with that content type. */
      json?: unknown;
      abort?: boolean;
    };

const RESPONSE = {
  ...record({
    status: wholeNumber(200, 599),
    headers: HEADERS,
    body: shape(
      'a string or bytes',
      (value) => typeof value === 'string' || types.isUint8Array(value),
    ),
    json: shape('JSON', () => true),
    abort: flag,
  }),
  expected: `"abort" or an object such as { status: 200, json: [] }`,
};

/** @internal `*` stands for part of a path segment and `**` for anything. */
export function toRoutePattern(pattern: string | RegExp): { source: string; flags: string } {
  if (types.isRegExp(pattern)) return { source: pattern.source, flags: pattern.flags };
  const glob = toText(pattern, "A route's pattern").replace(/^\*$/, '**');
  const encoded = glob.replace(/[^!-~]+/gu, encodeURIComponent);
  const body = encoded
    .split('**')
    .map((part) => part.split('*').map(escapeRegExp).join('[^/]*'))
    .join('.*');
  const start = glob.startsWith('/') ? '^\\w+://[^/]*' : /^\w+:\/\//.test(glob) ? '^' : '(^|/)';
  return { source: `${start}${body}${glob.includes('?') ? '' : '(\\?.*)?'}(#.*)?$`, flags: '' };
}

/** @internal */
export function toRouteAnswer(response: RouteResponse): RouteAnswer {
  if (response === 'abort') return { abort: true };
  assertShape(response, RESPONSE, 'response');
  const { status = 200, headers = {}, body = '', json, abort } = response;
  if (abort) return { abort: true };
  const type = json === undefined ? 'text/html; charset=utf-8' : 'application/json';
  const given = Object.entries(headers).map(
    ([name, value]) => [name.toLowerCase(), value] as const,
  );
  return {
    status,
    headers: { 'content-type': type, 'cache-control': 'no-store', ...Object.fromEntries(given) },
    body: new Uint8Array(Buffer.from(json === undefined ? body : JSON.stringify(json))),
  };
}
