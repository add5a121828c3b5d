import type { ArgsOf, ResultOf, TabCalls } from '../bridge/calls';
import type { Locator } from '../bridge/locator';
import { act } from './actions/act';
import { CallFailure } from './call-failure';
import { bringToFront } from './input/bring-to-front';
import { pressKeys } from './input/press-keys';
import { useMouse } from './input/use-mouse';
import type { Tab } from './model/tab';
import { claimClipboard, readClipboard } from './storage/clipboard';
import { clearCookies, cookiesOf, setCookie } from './storage/cookies';
import { saveState } from './storage/saved-state';
import { boxInWindow } from './tabs/box';
import { evaluate } from './tabs/evaluate';
import { awaitNavigation, reload, traverse, visit } from './tabs/navigate';
import { openTab } from './tabs/open-tab';
import { awaitDownload, awaitPopup } from './tabs/opened';
import { screenshot } from './tabs/screenshot';
import { askPage } from './waiting/ask-page';
import type { Deadline } from './waiting/deadline';
import { untilLocated } from './waiting/until-located';

const WHOLE_PAGE: Locator = { frames: [], steps: [] };

type Handlers = {
  [M in keyof TabCalls]: (
    tab: Tab,
    deadline: Deadline,
    args: ArgsOf<M>,
  ) => ResultOf<M> | Promise<ResultOf<M>>;
};

/** Events come before the answer to a later question, so asking one brings them all in. */
export async function catchUp(tab: Tab, deadline: Deadline): Promise<void> {
  if (!tab.top.pending) await askPage(tab.top, deadline, 'flush', {}, { evenIfLeaving: true });
}

async function withInput(tab: Tab, deadline: Deadline, work: () => Promise<void>): Promise<void> {
  await bringToFront(tab);
  await claimClipboard(tab, deadline);
  return work();
}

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
  visit: (tab, deadline, { url }) => visit(tab, deadline, url),
  reload,
  traverse: (tab, deadline, { delta }) => traverse(tab, deadline, delta),
  navigation: (tab, deadline, { sinceLastCall }) =>
    awaitNavigation(tab, deadline, sinceLastCall ? tab.arrivalsBeforeLastCall : tab.top.arrivals),
  evaluate,
  async about(tab, deadline, args) {
    const { result } = await untilLocated(tab, deadline, WHOLE_PAGE, 'about', args);
    // Chromium's error page has an address of its own.
    return args.of === 'url' && result.startsWith('chrome-error:')
      ? (tab.top.response?.url ?? tab.top.url)
      : result;
  },
  count: (tab, deadline, { locator }) =>
    unlessFrameless(untilLocated(tab, deadline, locator, 'count', {}), 0),
  read: (tab, deadline, { locator, ...args }) =>
    unlessFrameless(
      untilLocated(tab, deadline, locator, 'read', args),
      args.orFalse ? false : undefined,
    ),
  expect: async (tab, deadline, { locator, ...args }) =>
    void (await untilLocated(tab, deadline, locator, 'expect', args)),
  act: (tab, deadline, { locator, action }) =>
    withInput(tab, deadline, () => act(tab, deadline, locator, action)),
  pressKeys: (tab, deadline, { keys }) =>
    withInput(tab, deadline, () => pressKeys(tab, deadline, keys)),
  mouse: (tab, deadline, use) => withInput(tab, deadline, () => useMouse(tab, deadline, use)),
  box: (tab, deadline, { locator }) => boxInWindow(tab, deadline, locator),
  clipboard: readClipboard,
  screenshot,
  cookies: ({ user }) => cookiesOf(user),
  setCookie: ({ user }, _, { cookie }) => setCookie(user, cookie),
  clearCookies: ({ user }) => clearCookies(user),
  saveState: ({ user }) => saveState(user),
  dialogs: (tab, deadline) => catchUp(tab, deadline).then(() => tab.user.dialogs),
  answerDialog: ({ user }, _, { answer }) => void user.answers.push(answer),
  route: ({ user }, _, { pattern, answer }) =>
    user.network.route(new RegExp(pattern.source, pattern.flags.replace(/[gy]/g, '')), answer),
  requests: (tab, deadline) => catchUp(tab, deadline).then(() => tab.user.network.log.requests),
  async tally(tab, deadline) {
    await catchUp(tab, deadline);
    return { popups: tab.user.tabs.length, downloads: tab.user.downloads.length };
  },
  popup: (tab, deadline, { index }) => awaitPopup(tab, deadline, index),
  download: (tab, deadline, { index }) => awaitDownload(tab, deadline, index),
  openTab: async ({ user }) => user.tabs.indexOf(await openTab(user)),
  async closeTab(tab) {
    await tab.bidi.send('browsingContext.close', { context: tab.top.id });
    tab.close('the tab was closed');
  },
};
