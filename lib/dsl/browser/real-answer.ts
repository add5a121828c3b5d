import { now } from '../../base/clock';
import { shorten } from '../../base/text/shorten';
import type { HttpAnswer } from '../../bridge/http';
import type { SentRequest } from '../../bridge/routes';
import { RunningTest } from '../calls/running-test';
import { failureMessage } from '../calls/failure-message';
import { refuseOwnServer } from '../calls/own-server';
import { host } from '../host';
import { toResponse, type HttpResponse } from '../http';

/** Holds an answer as it came. A symbol's property goes along when the answer is spread into another object. */
const ORIGINAL = Symbol('original');

/** The browser's cookies are added anew, and a "not modified" or another packing would leave nothing to alter. */
const NOT_SENT_ON = /^(cookie|host|if-(none-match|modified-since)|accept-encoding|:.*)$/;
const NOT_GIVEN_BACK = /^(content-(encoding|length)|transfer-encoding|connection|keep-alive)$/;

const without = (headers: Record<string, string>, names: RegExp): Record<string, string> =>
  Object.fromEntries(Object.entries(headers).filter(([name]) => !names.test(name)));

function whyNotSendable({ url, headers, body, size }: SentRequest): string | undefined {
  if (!/^https?:/.test(url)) return 'a socket has no answer to fetch';
  const hasFiles =
    /^multipart/i.test(headers['content-type'] ?? '') && body?.includes('; filename=');
  const isText = body !== undefined && !body.includes('\ufffd');
  const isWhole = isText && !hasFiles && (size === undefined || size === Buffer.byteLength(body));
  return isWhole
    ? undefined
    : 'its body has files or bytes, which the browser does not hand over whole';
}

/** @internal Sends a request that a route has paused to its server. */
export function fetchRealAnswer(user: number, sent: SentRequest): HttpResponse {
  const { method, url } = sent;
  const what = `fetch ${method} ${shorten(url, 300)}`;
  const problem = whyNotSendable(sent);
  if (problem) throw new Error(`Could not ${what}: ${problem}.`);
  refuseOwnServer(url, what);
  const body = sent.body ? Buffer.from(sent.body) : undefined;
  const request = { method, url, headers: without(sent.headers, NOT_SENT_ON), body };
  const { wait, timeout } = host.settings;
  const { value, failure } = host.bridge.call({
    method: 'fetchPaused',
    args: { user, request },
    wait,
    deadline: RunningTest.current?.deadline ?? now() + timeout,
  });
  if (failure)
    throw new Error(
      failureMessage(
        `Could not ${what}`,
        failure,
        RunningTest.current?.options.timeout() ?? timeout,
      ),
    );
  const answer = value as HttpAnswer;
  const response = toResponse({ ...answer, headers: without(answer.headers, NOT_GIVEN_BACK) });
  return Object.assign(response, { [ORIGINAL]: answer });
}

/**
 * @internal Turns a real answer that a handler gives back into a stub. It has both `body` and `json`, so whichever
 * was changed counts. With neither changed, the page gets the very bytes.
 */
export function asStub(returned: object): object {
  if (!(ORIGINAL in returned)) return returned;
  const {
    [ORIGINAL]: original,
    ok: _,
    url: __,
    body,
    json,
    ...rest
  } = returned as HttpResponse & { [ORIGINAL]: HttpAnswer };
  const before = toResponse(original);
  const changesJson = JSON.stringify(json) !== JSON.stringify(before.json);
  if (body === before.body && !changesJson) return { ...rest, body: original.bytes };
  if (body !== before.body && changesJson && body !== undefined && json !== undefined)
    throw new TypeError("The handler has changed both the answer's body and its json. Change one.");
  const type = rest.headers?.['content-type']?.replace(/charset=[^;]*/i, 'charset=utf-8');
  const headers = { ...rest.headers, ...(type && { 'content-type': type }) };
  return { ...rest, headers, ...(changesJson && json !== undefined ? { json } : { body }) };
}
