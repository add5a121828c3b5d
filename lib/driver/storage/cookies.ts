import type { ArgsOf } from '../../bridge/calls';
import type { Cookie } from '../../bridge/records';
import type { User } from '../model/user';
import type { Protocol } from '../protocol/bidi';
import type { CookieExtras } from '../protocol/extensions';
import { bytesText } from '../protocol/headers';

type BidiCookie = Protocol.Network.Cookie & CookieExtras;

const partitionOf = ({ userContext }: User, sourceOrigin?: string) =>
  ({ type: 'storageKey', userContext, sourceOrigin }) as const;

async function read(user: User, sourceOrigin?: string): Promise<BidiCookie[]> {
  const partition = partitionOf(user, sourceOrigin);
  return (await user.browser.bidi.send('storage.getCookies', { partition })).cookies;
}

function toCookie(cookie: BidiCookie, partition: string | undefined): Cookie {
  const { name, value, domain, path, httpOnly, secure, sameSite, expiry } = cookie;
  return {
    name,
    value: bytesText(value),
    domain,
    path,
    httpOnly,
    secure,
    sameSite: `${sameSite}`,
    ...(expiry !== undefined && expiry > 0 && { expires: expiry }),
    ...(partition && { partition }),
  };
}

/** Removes an item, and says whether it was there. */
const takeFrom = (list: string[], item: string): boolean =>
  list.includes(item) && !!list.splice(list.indexOf(item), 1);

export async function cookiesOf(user: User): Promise<Cookie[]> {
  const all = await read(user);
  if (user.browser.traits.namesCookiePartitions)
    return all.map((cookie) => toCookie(cookie, cookie.partitionSite));
  // Elsewhere a partition shows only in what is found under a site, besides that site's own cookies.
  const unclaimed = all.map((cookie) => JSON.stringify(cookie));
  const partitioned: Cookie[] = [];
  const ownSites = all
    .filter(({ secure }) => secure)
    .flatMap(({ domain }) =>
      ['https', 'http'].map((scheme) => `${scheme}://${domain.replace(/^\./, '')}`),
    );
  const visited = Array.from(user.network.log.origins, (origin) => origin.replace(/:\d+$/, ''));
  for (const site of new Set([...visited, ...ownSites.filter((one) => URL.canParse(one))])) {
    // No page has this scheme, so it gives the site's own cookies alone.
    const [found, own] = await Promise.all([
      read(user, site),
      read(user, site.replace(/^\w+/, 'wss')),
    ]);
    const unpartitioned = own.map((cookie) => JSON.stringify(cookie));
    for (const cookie of found) {
      const json = JSON.stringify(cookie);
      if (!takeFrom(unpartitioned, json) && takeFrom(unclaimed, json))
        partitioned.push(toCookie(cookie, site));
    }
  }
  const plain = unclaimed.map((json) => toCookie(JSON.parse(json) as BidiCookie, undefined));
  return [...plain, ...partitioned];
}

export async function setCookie(user: User, cookie: ArgsOf<'setCookie'>['cookie']): Promise<void> {
  const { value, expires, sameSite, partition, path = '/', ...rest } = cookie;
  const { bidi } = user.browser;
  // "none" without "secure" is how a browser reports no choice, and it refuses to be told that.
  const isChosen = sameSite && sameSite !== 'default' && (sameSite !== 'none' || cookie.secure);
  const params = {
    cookie: {
      ...rest,
      path,
      value: { type: 'string', value } as const,
      ...(isChosen && { sameSite }),
      ...(expires !== undefined && { expiry: Math.round(expires) }),
    },
    partition: partitionOf(user, partition),
  };
  await bidi.send('storage.setCookie', params);
}

export async function clearCookies(user: User): Promise<void> {
  await user.browser.bidi.send('storage.deleteCookies', { partition: partitionOf(user) });
}
