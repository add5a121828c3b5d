import { lookup } from 'node:dns';
import type { LookupFunction } from 'node:net';
import { urlToHttpOptions } from 'node:url';
import * as zlib from 'node:zlib';
import { Agent, ProxyAgent, request, type Dispatcher } from 'undici';
import { proxyFor } from '../../base/proxy';
import type { HttpRequest } from '../../bridge/http';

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

/** Browsers take a stream whose end is missing. */
const LENIENT = { finishFlush: zlib.constants.Z_SYNC_FLUSH };

// Only undici's `fetch` unpacks all of these, and that refuses some ports and a GET with a body.
const UNPACKERS = new Map<string, ((bytes: Uint8Array) => Buffer) | undefined>([
  ['gzip', (bytes) => zlib.gunzipSync(bytes, LENIENT)],
  ['x-gzip', (bytes) => zlib.gunzipSync(bytes, LENIENT)],
  // Many servers leave out the zlib wrapper, whose first byte ends in 8.
  [
    'deflate',
    (bytes) => (bytes[0]! % 16 === 8 ? zlib.inflateSync : zlib.inflateRawSync)(bytes, LENIENT),
  ],
  ['br', zlib.brotliDecompressSync],
  ['zstd', (zlib as { zstdDecompressSync?: (bytes: Uint8Array) => Buffer }).zstdDecompressSync],
]);

function unpack(packed: Uint8Array, encodings = ''): Uint8Array {
  return encodings
    .toLowerCase()
    .split(/\s*,\s*/)
    .reduceRight((bytes, encoding) => {
      if (bytes.length === 0 || !UNPACKERS.has(encoding)) return bytes;
      const unpacker = UNPACKERS.get(encoding);
      if (!unpacker) throw new Error(`this Node cannot unpack ${encoding}`);
      return unpacker(bytes);
    }, packed);
}

async function dispatcherFor(url: string, ignoreHttpsErrors: boolean): Promise<Dispatcher> {
  const tls = ignoreHttpsErrors ? { rejectUnauthorized: false } : {};
  const uri = await proxyFor(url);
  // The test's own timeout is the only one.
  const options = { maxHeaderSize: MOST_HEADER_BYTES, headersTimeout: 0, bodyTimeout: 0 };
  return uri
    ? new ProxyAgent({ ...options, uri, proxyTunnel: false, requestTls: tls })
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

/** One request on a connection of its own, and the whole of its answer. */
export async function transmit(
  { url, ...sent }: HttpRequest,
  { signal, ignoreHttpsErrors = false }: { signal: AbortSignal; ignoreHttpsErrors?: boolean },
): Promise<RawAnswer> {
  const dispatcher = await dispatcherFor(url, ignoreHttpsErrors);
  try {
    const answer = await request(url, {
      ...sent,
      headers: { ...credentialsIn(url), ...sent.headers },
      signal,
      dispatcher,
      reset: true,
    });
    const headers = Object.fromEntries(
      Object.entries(answer.headers).map(([name, value]) => [name, joined(name, value)]),
    );
    const bytes = unpack(await answer.body.bytes(), headers['content-encoding']);
    return { status: answer.statusCode, headers, bytes: new Uint8Array(bytes) };
  } finally {
    void dispatcher.destroy();
  }
}
