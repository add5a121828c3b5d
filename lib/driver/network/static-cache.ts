import { isAscii } from 'node:buffer';
import CachePolicy from 'http-cache-semantics';
import type { Bidi, Protocol } from '../protocol/bidi';
import type { RequestOutline } from '../protocol/extensions';
import { fromHeaders, toHeaders } from '../protocol/headers';
import { kindOf } from '../protocol/request-events';

const MOST_BYTES = 200_000_000;
/** The browser gives a body unpacked and whole. */
const OF_THE_TRANSFER = /^(content-(encoding|length)|transfer-encoding|connection|keep-alive)$/;

type Answer = Pick<Protocol.Network.ResponseData, 'status' | 'headers' | 'content'>;

interface Kept {
  headers: Record<string, string>;
  freshUntil: number;
  /** In base 64. Nothing, if the browser could not give it as it came. */
  body: Promise<string | undefined>;
}

const isStatic = (request: RequestOutline): boolean =>
  request.method === 'GET' && ['script', 'asset'].includes(kindOf(request));

/** A text comes decoded, and so may not be what the server sent. Firefox gives no size to tell by. */
function isUtf8AsSent(bytes: Buffer, type: string): boolean {
  const charset = /charset="?([\w-]+)/i.exec(type)?.[1];
  return charset ? /^utf-?8$/i.test(charset) && !bytes.includes('\ufffd') : isAscii(bytes);
}

/** For how many milliseconds any cache may give this answer to anybody, without asking the server. */
export function lifetimeOf(asked: Record<string, string>, headers: Record<string, string>): number {
  if ('set-cookie' in headers || !/^(accept-encoding)?$/i.test(headers.vary ?? '')) return 0;
  const lifetimes = [true, false].map((shared) => {
    // A browser would guess a lifetime from the date of the last change, or give one to `immutable` alone.
    const options = { shared, cacheHeuristic: 0, immutableMinTimeToLive: 0 };
    const policy = new CachePolicy({ headers: asked }, { headers }, options);
    return Math.max(0, policy.maxAge() - policy.age()) * 1000;
  });
  return Math.min(...lifetimes);
}

/** The scripts, styles, fonts and images that the users of one browser share, with `cache: 'static'`. */
export class StaticCache {
  private readonly kept = new Map<string, Kept>();
  private bytes = 0;

  constructor(private readonly bidi: Bidi) {}

  /** Takes a server's complete answer, and keeps it if it may. */
  offer(request: RequestOutline, response: Answer): void {
    const { url } = request;
    if (response.status !== 200 || !isStatic(request) || this.fresh(url)) return;
    const headers = fromHeaders(response.headers);
    const lifetime = lifetimeOf(fromHeaders(request.headers), headers);
    if (lifetime === 0 || this.bytes > MOST_BYTES) return;
    const body = this.read(request.request, response.content.size, headers['content-type'] ?? '');
    this.kept.set(url, { headers, freshUntil: Date.now() + lifetime, body });
    void body.then((read) => read === undefined && this.kept.delete(url));
  }

  /** Says whether it has answered a paused request. */
  async answer(request: RequestOutline): Promise<boolean> {
    const asked = fromHeaders(request.headers);
    const isPlain = !('range' in asked || 'cache-control' in asked || 'pragma' in asked);
    const kept = isPlain && isStatic(request) ? this.fresh(request.url) : undefined;
    const body = await kept?.body;
    if (!kept || body === undefined) return false;
    const headers = Object.entries(kept.headers).filter(([name]) => !OF_THE_TRANSFER.test(name));
    this.bidi.tell('network.provideResponse', {
      request: request.request,
      statusCode: 200,
      reasonPhrase: 'OK',
      headers: toHeaders(Object.fromEntries(headers)),
      body: { type: 'base64', value: body },
    });
    return true;
  }

  private fresh(url: string): Kept | undefined {
    const kept = this.kept.get(url);
    return kept && Date.now() < kept.freshUntil ? kept : undefined;
  }

  private async read(request: string, size: number, type: string): Promise<string | undefined> {
    const reading = this.bidi.send('network.getData', { request, dataType: 'response' });
    const data = await reading.catch(() => undefined);
    if (!data) return undefined;
    const bytes = Buffer.from(data.bytes.value, data.bytes.type === 'base64' ? 'base64' : 'utf8');
    const isAsSent =
      size > 0 ? bytes.length === size : data.bytes.type === 'base64' || isUtf8AsSent(bytes, type);
    if (!isAsSent || bytes.length === 0) return undefined;
    this.bytes += bytes.length;
    return bytes.toString('base64');
  }
}
