import { lookup } from 'node:dns';
import { once } from 'node:events';
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import type { LookupFunction } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { agentFor } from '../../base/proxy';
import type { HttpRequest } from '../../bridge/http';

export interface RawAnswer {
  status: number;
  headers: IncomingHttpHeaders;
  body: string;
}

/** A browser takes every name under localhost for this machine, and the system may not. */
const lookUp: LookupFunction = (host, options, callback) =>
  lookup(host.endsWith('.localhost') ? 'localhost' : host, options, callback);

async function unpack(bytes: Buffer, encoding = ''): Promise<Buffer> {
  if (bytes.length === 0 || !/^(x-gzip|gzip|deflate|br)$/i.test(encoding)) return bytes;
  const zlib = await import('node:zlib');
  return /^br/i.test(encoding) ? zlib.brotliDecompressSync(bytes) : zlib.unzipSync(bytes);
}

function decode(bytes: Buffer, contentType = ''): string {
  try {
    return new TextDecoder(/charset="?([\w-]+)/i.exec(contentType)?.[1]).decode(bytes);
  } catch {
    return bytes.toString();
  }
}

/** One request on a connection of its own, and the whole of its answer. */
export async function transmit(
  { method, url, headers, body }: HttpRequest,
  options: { signal: AbortSignal; rejectUnauthorized?: boolean },
): Promise<RawAnswer> {
  const { request } = await (url.startsWith('https:') ? import('node:https') : import('node:http'));
  const agent = (await agentFor(url)) ?? false;
  // Node would give a DELETE's body no length.
  const length = body && { 'content-length': body.length };
  const sent = request(url, {
    ...options,
    method,
    headers: { ...headers, ...length },
    agent,
    lookup: lookUp,
  });
  const [response] = (await once(sent.on('error', () => {}).end(body), 'response')) as [
    IncomingMessage,
  ];
  const { statusCode: status = 0, headers: got } = response;
  const bytes = await unpack(await buffer(response), got['content-encoding']);
  return { status, headers: got, body: decode(bytes, got['content-type']) };
}
