import type { ArgsOf, ResultOf, TabCalls } from '../bridge/calls';
import type { Locator } from '../bridge/locator';
import { act, pressKeys } from './actions/act';
import { askPage } from './waiting/ask-page';
import type { Budget } from './waiting/deadline';
import { CallFailure } from './call-failure';
import { clearCookies, cookiesOf, setCookie } from './storage/cookies';
import { evaluate } from './tabs/evaluate';
import { awaitNavigation, reload, traverse, visit } from './tabs/navigate';
import { awaitDownload, awaitPopup } from './tabs/opened';
import { saveState } from './storage/saved-state';
import { screenshot } from './tabs/screenshot';
import type { Tab } from './model/tab';
import { untilLocated } from './waiting/until';

const WHOLE_PAGE: Locator = { frames: [], steps: [] };

type Handlers = {
  [M in keyof TabCalls]: (
    tab: Tab,
    budget: Budget,
    args: ArgsOf<M>,
  ) => ResultOf<M> | Promise<ResultOf<M>>;
};

/** Events come before the answer to a later question, so asking one brings them all in. */
export async function catchUp(tab: Tab, budget: Budget): Promise<void> {
  if (!tab.top.pending) await askPage(tab.top, budget, 'flush', {}, { evenIfLeaving: true });
}

const inFront = (tab: Tab, work: () => Promise<void>): Promise<void> =>
  tab.user.browser.focus(tab).then(work);

/** Gives `absent` in place of the failure to find a locator's frame. */
async function unlessFrameless<T>(work: Promise<{ result: T }>, absent: T | undefined): Promise<T> {
  try {
    return (await work).result;
  } catch (error) {
    if (absent !== undefined && error instanceof CallFailure && error.message === 'no such frame')
      return absent;
    throw error;
  }
}

export const tabCalls: Handlers = {
  visit: (tab, budget, { url }) => visit(tab, budget, url),
  reload,
  traverse: (tab, budget, { delta }) => traverse(tab, budget, delta),
  navigation: (tab, budget, { sinceLastCall }) =>
    awaitNavigation(tab, budget, sinceLastCall ? tab.arrivalsBeforeLastCall : tab.top.arrivals),
  evaluate,
  async about(tab, budget, args) {
    const { result } = await untilLocated(tab, budget, WHOLE_PAGE, 'about', args);
    // Chromium's error page has an address of its own.
    return args.of === 'url' && result.startsWith('chrome-error:')
      ? (tab.top.response?.url ?? tab.top.url)
      : result;
  },
  count: (tab, budget, { locator }) =>
    unlessFrameless(untilLocated(tab, budget, locator, 'count', {}), 0),
  read: (tab, budget, { locator, ...args }) =>
    unlessFrameless(
      untilLocated(tab, budget, locator, 'read', args),
      args.orFalse ? false : undefined,
    ),
  expect: async (tab, budget, { locator, ...args }) =>
    void (await untilLocated(tab, budget, locator, 'expect', args)),
  act: (tab, budget, { locator, action }) => inFront(tab, () => act(tab, budget, locator, action)),
  pressKeys: (tab, budget, { keys }) => inFront(tab, () => pressKeys(tab, budget, keys)),
  screenshot,
  cookies: ({ user }) => cookiesOf(user),
  setCookie: ({ user }, _, { cookie }) => setCookie(user, cookie),
  clearCookies: ({ user }) => clearCookies(user),
  saveState: ({ user }) => saveState(user),
  dialogs: (tab, budget) => catchUp(tab, budget).then(() => tab.user.dialogs),
  answerDialog: ({ user }, _, { answer }) => void user.answers.push(answer),
  route: ({ user }, _, { pattern, answer }) =>
    user.network.route(new RegExp(pattern.source, pattern.flags.replace(/[gy]/g, '')), answer),
  requests: (tab, budget) => catchUp(tab, budget).then(() => tab.user.network.requests),
  async tally(tab, budget) {
    await catchUp(tab, budget);
    return { popups: tab.user.tabs.length, downloads: tab.user.downloads.length };
  },
  popup: (tab, budget, { index }) => awaitPopup(tab, budget, index),
  download: (tab, budget, { index }) => awaitDownload(tab, budget, index),
  openTab: async ({ user }) => user.tabs.indexOf(await user.openTab()),
  async closeTab(tab) {
    await tab.bidi.send('browsingContext.close', { context: tab.top.id });
    tab.close('the tab was closed');
  },
};
