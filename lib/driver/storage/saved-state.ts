import type { SavedDatabase, SavedState } from '../../bridge/records';
import { CallFailure } from '../call-failure';
import type { Frame } from '../model/frame';
import type { Tab } from '../model/tab';
import type { User } from '../model/user';
import { readDatabases, writeDatabases } from '../page-realm/databases';
import { runInPageRealm } from '../page-realm/run-in-page-realm';
import { BidiError } from '../protocol/bidi';
import { visit } from '../tabs/navigate';
import { inOwnTab } from '../tabs/open-tab';
import { askPage } from '../waiting/ask-page';
import { Deadline } from '../waiting/deadline';
import { attempt, until } from '../waiting/until';
import { cookiesOf, setCookie } from './cookies';

type StorageKind = 'localStorage' | 'sessionStorage';
type AtOrigin = (tab: Tab, deadline: Deadline, origin: string) => Promise<void>;

const ownDeadline = (): Deadline => new Deadline({ wait: 10_000, deadline: Date.now() + 30_000 });
const originOf = ({ url }: Frame): string => URL.parse(url)?.origin ?? 'null';

/** Storage can be reached only from its origin: visits each, without asking its server. */
async function visitEach(tab: Tab, origins: string[], work: AtOrigin): Promise<void> {
  const release = await tab.user.browser.interception.acquire('beforeRequestSent');
  try {
    for (const origin of origins) {
      const deadline = ownDeadline();
      await visit(tab, deadline, `${origin}/specford-storage`);
      await work(tab, deadline, origin);
    }
  } finally {
    release();
  }
}

async function atEachOrigin(user: User, origins: string[], work: AtOrigin): Promise<void> {
  if (origins.length > 0) await inOwnTab(user, (tab) => visitEach(tab, origins, work));
}

/** `losses` names what the state had to leave out. */
export async function saveState(user: User): Promise<{ state: SavedState; losses: string[] }> {
  const saved: Required<Omit<SavedState, 'version' | 'cookies'>> = {
    localStorage: {},
    sessionStorage: {},
    indexedDB: {},
  };
  const losses: string[] = [];
  const keep = (kind: StorageKind, origin: string, entries: [string, string][]): void => {
    if (entries.length > 0) saved[kind][origin] ??= Object.fromEntries(entries);
  };
  const read: AtOrigin = async (tab, deadline, origin) => {
    const kind = 'localStorage';
    keep(
      kind,
      origin,
      await until(tab, deadline, () => attempt(tab.top, deadline, 'readStorage', { kind })),
    );
    const json = await deadline.race(
      runInPageRealm(tab.top, readDatabases),
      `the databases of ${origin} were still busy`,
    );
    if (!json) throw new CallFailure(`the page at ${origin} left while it was being read`);
    const found = JSON.parse(json) as { databases: SavedDatabase[]; losses: string[] };
    if (found.databases.length > 0) saved.indexedDB[origin] = found.databases;
    losses.push(...found.losses.map((loss) => `at ${origin}, ${loss}`));
  };
  const unread = new Set(user.network.log.origins);
  const open = user.tabs.filter(
    ({ closed, top }) => !closed && !top.response?.error && /^https?:/.test(top.url),
  );
  // An open page has the latest writes, which another process may not have been told of yet.
  for (const tab of open) {
    const origin = originOf(tab.top);
    // A sandboxed page, or the browser's own view of a file, has no storage.
    const [local, session] = await Promise.all(
      (['localStorage', 'sessionStorage'] as const).map((kind) =>
        askPage(tab.top, ownDeadline(), 'readStorage', { kind }).catch(() => undefined),
      ),
    );
    if (!local || !('done' in local)) continue;
    if (session && 'done' in session) keep('sessionStorage', origin, session.done);
    if (unread.delete(origin)) await read(tab, ownDeadline(), origin);
  }
  await atEachOrigin(user, [...unread], read);
  return { state: { version: 2, cookies: await cookiesOf(user), ...saved }, losses };
}

export async function restoreState(user: User, state: SavedState): Promise<void> {
  const { sessionStorage = {}, indexedDB = {} } = state;
  const write = async (
    tab: Tab,
    deadline: Deadline,
    kind: StorageKind,
    origin: string,
  ): Promise<void> => {
    const entries = Object.entries(state[kind]?.[origin] ?? {});
    await until(tab, deadline, () => attempt(tab.top, deadline, 'writeStorage', { kind, entries }));
    user.network.log.origins.add(origin);
  };
  await Promise.all(
    state.cookies.map((cookie, index) =>
      setCookie(user, cookie).catch((error: unknown) => {
        if (!(error instanceof BidiError)) throw error;
        throw new CallFailure(
          `the browser refused cookie ${index + 1} of the saved state, named ${JSON.stringify(cookie.name)} (${error.message})`,
        );
      }),
    ),
  );
  const origins = Object.keys({ ...state.localStorage, ...indexedDB });
  await atEachOrigin(user, origins, async (tab, deadline, origin) => {
    await write(tab, deadline, 'localStorage', origin);
    if (indexedDB[origin])
      await runInPageRealm(tab.top, writeDatabases, JSON.stringify(indexedDB[origin]));
  });

  // Session storage belongs to a tab, so this has to be done in the user's own.
  const [tab] = user.tabs;
  if (!tab || Object.keys(sessionStorage).length === 0) return;
  user.network.blankTabs.add(tab.top.id);
  await visitEach(tab, Object.keys(sessionStorage), (_, deadline, origin) =>
    write(tab, deadline, 'sessionStorage', origin),
  );
  await visit(tab, ownDeadline(), 'about:blank');
  user.network.blankTabs.delete(tab.top.id);
}
