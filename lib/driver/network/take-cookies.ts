import { isIP } from 'node:net';
import type { RouteAnswer } from '../../bridge/routes';
import type { Bidi } from '../protocol/bidi';

const SAME_SITES = ['strict', 'lax', 'none'] as const;

/** The cookies of a stub that the browser would not set: those of one in parts, and in some browsers more. */
export function droppedCookiesOf(
  answer: RouteAnswer,
  drops: 'redirects' | 'stubs' | undefined,
): string[] {
  if (answer.does === 'pass' || answer.does === 'abort') return [];
  const isRedirect = answer.status >= 300 && answer.status < 400;
  const isDropped = answer.does === 'stream' || drops === 'stubs' || (isRedirect && !!drops);
  return (isDropped && answer.headers['set-cookie']?.split('\n')) || [];
}

/** Does what a browser does with the Set-Cookie lines of a response from `url`. */
export async function takeCookies(
  bidi: Bidi,
  userContext: string,
  url: string,
  lines: string[],
): Promise<void> {
  if (lines.length === 0) return;
  const { parseSetCookie } = await import('set-cookie-parser');
  const { hostname, pathname, protocol } = new URL(url);
  const cookies = parseSetCookie(lines, { decodeValues: false });
  for (const { name, value, path, maxAge, expires, sameSite, ...rest } of cookies) {
    const domain = rest.domain && `.${rest.domain.replace(/^\./, '').toLowerCase()}`;
    if (domain && !`.${hostname}`.endsWith(domain)) continue;
    const place = {
      name,
      domain: domain && hostname.includes('.') && !isIP(hostname) ? domain : hostname,
      path: path?.startsWith('/') ? path : pathname.slice(0, pathname.lastIndexOf('/')) || '/',
    };
    if (rest.partitioned && !rest.secure) continue;
    const sourceOrigin = rest.partitioned ? `${protocol}//${hostname}` : undefined;
    const partition = { type: 'storageKey', userContext, sourceOrigin } as const;
    const end = maxAge === undefined ? expires?.getTime() : Date.now() + maxAge * 1000;
    const sent =
      end !== undefined && end <= Date.now()
        ? bidi.send('storage.deleteCookies', { filter: place, partition })
        : bidi.send('storage.setCookie', {
            cookie: {
              ...place,
              value: { type: 'string', value },
              secure: rest.secure,
              httpOnly: rest.httpOnly,
              sameSite: SAME_SITES.find((one) => one === sameSite?.toLowerCase()),
              expiry: end ? Math.ceil(end / 1000) : undefined,
            },
            partition,
          });
    // A browser passes over a cookie that it will not have.
    await sent.catch(() => {});
  }
}
