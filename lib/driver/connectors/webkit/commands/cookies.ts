import { BidiError } from '../../../protocol/bidi';
import { bytesText } from '../../../protocol/headers';
import type { WebKit } from '../browser';
import type { Host } from '../processes/host';
import type { Commands } from './table';

async function jarOf(
  browser: WebKit,
  partition: object | undefined,
): Promise<[Host, { user: string }]> {
  // WebKitGTK has no partitions, and keeps a cookie that asks for one like any other.
  const { userContext } = partition as { userContext: string };
  const { instance, id, tabs } = browser.user(userContext);
  if (!instance) throw new BidiError('no such frame', 'the user has no tab');
  // The host could overtake a cookie that a script has just set. A page's own question queues behind it.
  await Promise.allSettled(tabs.map(({ frames }) => frames.top.page.send('Page.getCookies')));
  return [instance.host, { user: id }];
}

export const COOKIE_COMMANDS: Commands = {
  async 'storage.getCookies'({ partition }, browser) {
    const [host, user] = await jarOf(browser, partition);
    const cookies = await host.send('getCookies', user);
    return {
      cookies: cookies.map(({ value, ...rest }) => ({ ...rest, value: { type: 'string', value } })),
    };
  },
  async 'storage.setCookie'(
    {
      cookie: { value, path = '/', httpOnly = false, secure = false, sameSite, ...rest },
      partition,
    },
    browser,
  ) {
    const [host, user] = await jarOf(browser, partition);
    const policy = sameSite === 'default' || !sameSite ? 'none' : sameSite;
    const cookie = { ...rest, value: bytesText(value), path, httpOnly, secure, sameSite: policy };
    return host.send('setCookie', { ...user, cookie });
  },
  async 'storage.deleteCookies'({ filter: { name, domain, path } = {}, partition }, browser) {
    const [host, user] = await jarOf(browser, partition);
    return host.send('deleteCookies', { ...user, filter: { name, domain, path } });
  },
};
