import type { SavedState } from '../../bridge/records';
import { Budget } from '../waiting/deadline';
import { cookiesOf, setCookie } from './cookies';
import { visit } from '../tabs/navigate';
import type { Tab } from '../model/tab';
import { attempt, until } from '../waiting/until';
import type { User } from '../model/user';

/** Local storage can be reached only from its origin: visits each, without asking its server. */
async function atEachOrigin(
  user: User,
  origins: string[],
  work: (tab: Tab, budget: Budget, origin: string) => Promise<void>,
): Promise<void> {
  if (origins.length === 0) return;
  const { bidi, interception } = user.browser;
  const budget = new Budget({ wait: 10_000, deadline: Date.now() + 30_000 });
  const [tab, release] = await Promise.all([
    user.openTab(),
    interception.acquire('beforeRequestSent'),
  ]);
  user.tabs.splice(user.tabs.indexOf(tab), 1);
  user.network.blankTabs.add(tab.top.id);
  try {
    for (const origin of origins) {
      await visit(tab, budget, `${origin}/specford-storage`);
      await work(tab, budget, origin);
    }
  } finally {
    await bidi.send('browsingContext.close', { context: tab.top.id }).finally(release);
  }
}

export async function saveState(user: User): Promise<SavedState> {
  const localStorage: SavedState['localStorage'] = {};
  const read = async (tab: Tab, budget: Budget, origin: string): Promise<void> => {
    const entries = await until(tab, budget, () => attempt(tab.top, budget, 'readStorage', {}));
    if (entries.length > 0) localStorage[origin] = Object.fromEntries(entries);
  };
  const unread = new Set(user.network.origins);
  // An open page has the latest writes, which another process may not have been told of yet.
  for (const tab of user.tabs) {
    const origin = URL.parse(tab.top.url)?.origin ?? '';
    if (tab.closed || tab.top.response?.error || !unread.delete(origin)) continue;
    await read(tab, new Budget({ wait: 10_000, deadline: Date.now() + 30_000 }), origin);
  }
  await atEachOrigin(user, [...unread], read);
  return { version: 1, cookies: await cookiesOf(user), localStorage };
}

export async function restoreState(user: User, state: SavedState): Promise<void> {
  await Promise.all(state.cookies.map((cookie) => setCookie(user, cookie)));
  await atEachOrigin(user, Object.keys(state.localStorage), async (tab, budget, origin) => {
    const entries = Object.entries(state.localStorage[origin] ?? {});
    await until(tab, budget, () => attempt(tab.top, budget, 'writeStorage', { entries }));
    user.network.origins.add(origin);
  });
}
