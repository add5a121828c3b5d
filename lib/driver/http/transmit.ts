import { lookup } from 'node:dns';
import type { LookupFunction } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { urlToHttpOptions } from 'node:url';
import { Agent, ProxyAgent, request, type Dispatcher } from 'undici';
import { proxyFor, responseOf } from '../../base/proxy';
import type { HttpRequest } from '../../bridge/http';
import './pass-over-continue';
import { unpack } from './unpack';

export interface RawAnswer {
  status: number;
  /** By lower-case name. `set-cookie` has a line for each cookie. */
  headers: Record<string, string>;
  bytes: Uint8Array;
}

/** As much as browsers take. Node's own limit is 16 KB. */
const MOST_HEADER_BYTES = 384 * 1024;

/** A browser takes every name under localhost for this machine, and the system may not. */
const lookUp: LookupFunction = (host, options, callback) =>
  lookup(host.endsWith('.localhost') ? 'localhost' : host, options, callback);

function dispatcherFor(proxy: string | undefined, tls: object): Dispatcher {
  // The test's own timeout is the only one.
  const options = { maxHeaderSize: MOST_HEADER_BYTES, headersTimeout: 0, bodyTimeout: 0 };
  return proxy
    ? new ProxyAgent({ ...options, uri: proxy, proxyTunnel: false, requestTls: tls })
    : new Agent({ ...options, connect: { lookup: lookUp, timeout: 0, ...tls } });
}

function credentialsIn(url: string): Record<string, string> {
  const { auth } = urlToHttpOptions(new URL(url));
  return auth ? { authorization: `Basic ${Buffer.from(auth).toString('base64')}` } : {};
}

function joined(name: string, value: string | string[] = ''): string {
  if (typeof value === 'string') return value;
  // These can have only one value, though some servers send them twice.
  if (/^(location|content-(type|length))$/.test(name)) return value[0] ?? '';
  return value.join(name === 'set-cookie' ? '\n' : ', ');
}

function answerOf(
  status: number,
  all: NodeJS.Dict<string | string[]>,
  body: Uint8Array,
): RawAnswer {
  const headers = Object.fromEntries(
    Object.entries(all).map(([name, value]) => [name, joined(name, value)]),
  );
  return { status, headers, bytes: new Uint8Array(unpack(body, headers['content-encoding'])) };
}

/** One request on a connection of its own, and the whole of its answer. */
export async function transmit(
  { url, ...given }: HttpRequest,
  { signal, ignoreHttpsErrors = false }: { signal: AbortSignal; ignoreHttpsErrors?: boolean },
): Promise<RawAnswer> {
  const sent = { ...given, headers: { ...credentialsIn(url), ...given.headers }, signal };
  const tls = ignoreHttpsErrors ? { rejectUnauthorized: false } : {};
  const proxy = await proxyFor(url);
  // undici lacks most kinds of SOCKS, and PAC scripts.
  if (proxy && !/^https?:/.test(proxy)) {
    const answer = await responseOf(url, { ...sent, ...tls, maxHeaderSize: MOST_HEADER_BYTES });
    return answerOf(answer.statusCode ?? 0, answer.headersDistinct, await buffer(answer));
  }
  const dispatcher = dispatcherFor(proxy, tls);
  try {
    const answer = await request(url, { ...sent, dispatcher, reset: true });
    return answerOf(answer.statusCode, answer.headers, await answer.body.bytes());
  } finally {
    void dispatcher.destroy();
  }
}
