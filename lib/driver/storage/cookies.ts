import type { ArgsOf } from '../../bridge/calls';
import type { Cookie } from '../../bridge/records';
import type { User } from '../model/user';
import { bytesText } from '../protocol/headers';

const partitionOf = ({ userContext }: User) => ({ type: 'storageKey', userContext }) as const;

export async function cookiesOf(user: User): Promise<Cookie[]> {
  const { cookies } = await user.browser.bidi.send('storage.getCookies', {
    partition: partitionOf(user),
  });
  return cookies.map(({ name, value, domain, path, httpOnly, secure, sameSite, expiry }) => ({
    name,
    value: bytesText(value),
    domain,
    path,
    httpOnly,
    secure,
    sameSite: `${sameSite}`,
    ...(expiry !== undefined && expiry > 0 && { expires: expiry }),
  }));
}

export async function setCookie(user: User, cookie: ArgsOf<'setCookie'>['cookie']): Promise<void> {
  const { value, expires, sameSite, path = '/', ...rest } = cookie;
  // "none" without "secure" is how a browser reports no choice, and it refuses to be told that.
  const isChosen = sameSite && sameSite !== 'default' && (sameSite !== 'none' || cookie.secure);
  await user.browser.bidi.send('storage.setCookie', {
    cookie: {
      ...rest,
      path,
      value: { type: 'string', value },
      ...(isChosen && { sameSite }),
      ...(expires !== undefined && { expiry: Math.round(expires) }),
    },
    partition: partitionOf(user),
  });
}

export async function clearCookies(user: User): Promise<void> {
  await user.browser.bidi.send('storage.deleteCookies', { partition: partitionOf(user) });
}
