import { isLoopback } from '../../base/loopback';
import type { Cookie } from '../../bridge/records';

const isUnder = (host: string, domain: string): boolean => `.${host}`.endsWith(domain);

function goesTo({ domain, path, secure, partition }: Cookie, url: URL): boolean {
  const { hostname, pathname, protocol } = url;
  // Browsers trust this machine as they do HTTPS.
  const isTrusted =
    protocol === 'https:' || isLoopback(hostname) || isUnder(hostname, '.localhost');
  return (
    (domain.startsWith('.') ? isUnder(hostname, domain) : hostname === domain) &&
    `${pathname}/`.startsWith(path.replace(/\/?$/, '/')) &&
    pathname.length >= path.length &&
    (isTrusted || !secure) &&
    (!partition || isUnder(hostname, `.${new URL(partition).hostname}`))
  );
}

/** What a page of that address would send to it. */
export const cookieHeader = (cookies: Cookie[], url: URL): string =>
  cookies
    .filter((cookie) => goesTo(cookie, url))
    .sort((a, b) => b.path.length - a.path.length)
    .map(({ name, value }) => (name ? `${name}=${value}` : value))
    .join('; ');
