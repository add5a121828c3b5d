import { finished, GLib, Soup, type Cookie, type CookieManager } from './gi';
import type { HostCookie } from './messages';

/** In the order of Soup's enumeration. */
const SAME_SITES = ['none', 'lax', 'strict'] as const;

const fromSoup = (cookie: Cookie): HostCookie => ({
  name: cookie.get_name(),
  value: cookie.get_value(),
  domain: cookie.get_domain(),
  path: cookie.get_path(),
  httpOnly: cookie.get_http_only(),
  secure: cookie.get_secure(),
  sameSite: SAME_SITES[cookie.get_same_site_policy()] ?? 'none',
  expiry: cookie.get_expires()?.to_unix(),
});

const allIn = async (jar: CookieManager): Promise<Cookie[]> =>
  jar.get_all_cookies_finish(await finished((finish) => jar.get_all_cookies(null, finish)));

const fits = (cookie: HostCookie, filter: Partial<HostCookie>): boolean =>
  Object.entries(filter).every(([key, value]) => cookie[key as keyof HostCookie] === value);

export const getCookies = async (jar: CookieManager): Promise<HostCookie[]> =>
  (await allIn(jar)).map(fromSoup);

export async function setCookie(jar: CookieManager, given: HostCookie): Promise<void> {
  const { name, value, domain, path, expiry } = given;
  const cookie = Soup.Cookie.new(name, value, domain, path, -1);
  cookie.set_http_only(given.httpOnly);
  cookie.set_secure(given.secure);
  cookie.set_same_site_policy(SAME_SITES.indexOf(given.sameSite));
  if (expiry !== undefined) cookie.set_expires(GLib.DateTime.new_from_unix_utc(expiry));
  await finished((finish) => jar.add_cookie(cookie, null, finish));
  if ((expiry ?? Infinity) * 1000 <= Date.now()) return;
  // It reports success for a cookie that it has passed over.
  if (!(await getCookies(jar)).some((kept) => fits(kept, { name, value, path })))
    throw new Error('the cookie was not kept');
}

export async function deleteCookies(
  jar: CookieManager,
  filter: Partial<HostCookie>,
): Promise<void> {
  const cookies = (await allIn(jar)).filter((cookie) => fits(fromSoup(cookie), filter));
  await Promise.all(
    cookies.map((cookie) => finished((finish) => jar.delete_cookie(cookie, null, finish))),
  );
}
