import type { SavedState } from '../../bridge/records';
import type { Tab } from '../model/tab';
import type { User } from '../model/user';
import { visit } from '../tabs/navigate';
import { inOwnTab } from '../tabs/open-tab';
import { Deadline } from '../waiting/deadline';
import { attempt, until } from '../waiting/until';
import { cookiesOf, setCookie } from './cookies';

/** Local storage can be reached only from its origin: visits each, without asking its server. */
async function atEachOrigin(
  user: User,
  origins: string[],
  work: (tab: Tab, deadline: Deadline, origin: string) => Promise<void>,
): Promise<void> {
  if (origins.length === 0) return;
  const deadline = new Deadline({ wait: 10_000, deadline: Date.now() + 30_000 });
  const release = await user.browser.interception.acquire('beforeRequestSent');
  await inOwnTab(user, async (tab) => {
    for (const origin of origins) {
      await visit(tab, deadline, `${origin}/specford-storage`);
      await work(tab, deadline, origin);
    }
  }).finally(release);
}

export async function saveState(user: User): Promise<SavedState> {
  const localStorage: SavedState['localStorage'] = {};
  const read = async (tab: Tab, deadline: Deadline, origin: string): Promise<void> => {
    const entries = await until(tab, deadline, () => attempt(tab.top, deadline, 'readStorage', {}));
    if (entries.length > 0) localStorage[origin] = Object.fromEntries(entries);
  };
  const unread = new Set(user.network.log.origins);
  // An open page has the latest writes, which another process may not have been told of yet.
  for (const tab of user.tabs) {
    const origin = URL.parse(tab.top.url)?.origin ?? '';
    if (tab.closed || tab.top.response?.error || !unread.delete(origin)) continue;
    await read(tab, new Deadline({ wait: 10_000, deadline: Date.now() + 30_000 }), origin);
  }
  await atEachOrigin(user, [...unread], read);
  return { version: 1, cookies: await cookiesOf(user), localStorage };
}

export async function restoreState(user: User, state: SavedState): Promise<void> {
  await Promise.all(state.cookies.map((cookie) => setCookie(user, cookie)));
  await atEachOrigin(user, Object.keys(state.localStorage), async (tab, deadline, origin) => {
    const entries = Object.entries(state.localStorage[origin] ?? {});
    await until(tab, deadline, () => attempt(tab.top, deadline, 'writeStorage', { entries }));
    user.network.log.origins.add(origin);
  });
}
