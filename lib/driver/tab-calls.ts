import { isErrorPage } from '../base/error-page';
import type { ArgsOf, ResultOf, TabCalls } from '../bridge/calls';
import type { Locator } from '../bridge/locator';
import { act } from './actions/act';
import { confirmValues } from './actions/confirm-values';
import { CallFailure } from './call-failure';
import { bringToFront } from './input/bring-to-front';
import { holdKeys, pressKeys, releaseKeys, typeText } from './input/press-keys';
import { useMouse } from './input/use-mouse';
import type { Tab } from './model/tab';
import { keepResponses } from './network/bodies';
import { readClipboard, setClipboard } from './storage/clipboard';
import { clearCookies, cookiesOf, setCookie } from './storage/cookies';
import { saveState } from './storage/saved-state';
import { boxInWindow } from './tabs/box';
import { evaluate } from './tabs/evaluate';
import { awaitNavigation, reload, visit } from './tabs/navigate';
import { openTab } from './tabs/open-tab';
import { awaitDownload, awaitPopup } from './tabs/opened';
import { runScript } from './tabs/run-script';
import { screenshot } from './tabs/screenshot';
import { traverse } from './tabs/traverse';
import { expect } from './tabs/expect';
import { awaitExchange } from './tabs/exchange';
import { claimDesktop } from './users/desktop';
import { resize } from './users/emulate';
import { setOffline } from './users/offline';
import { sendAsUser } from './http/send-as-user';
import { addPreloadScript } from './users/preload-script';
import { addRoute, removeRoute } from './users/route';
import { asAction } from './waiting/as-action';
import { catchUp } from './waiting/ask-page';
import type { Deadline } from './waiting/deadline';
import { untilLocated } from './waiting/until-located';
import { hearRequests, waitForIdle } from './waiting/wait-for-idle';
import { waitForScripts } from './waiting/wait-for-scripts';

const WHOLE_PAGE: Locator = { frames: [], steps: [] };

type Handlers = {
  [M in keyof TabCalls]: (
    tab: Tab,
    deadline: Deadline,
    args: ArgsOf<M>,
  ) => ResultOf<M> | Promise<ResultOf<M>>;
};

async function withInput(tab: Tab, deadline: Deadline, work: () => Promise<void>): Promise<void> {
  await bringToFront(tab);
  await claimDesktop(tab, deadline);
  await waitForScripts(tab, deadline);
  return asAction(tab, 'input', work);
}

/** For input that has no element to aim at. */
const withBareInput = (tab: Tab, deadline: Deadline, send: () => Promise<void>): Promise<void> =>
  withInput(tab, deadline, () => confirmValues(tab, deadline).then(send));

/** Lets the page finish saving, and then takes the tab away from it. */
async function leave(tab: Tab, deadline: Deadline, go: () => Promise<void>): Promise<void> {
  if (deadline.policy.awaitsSaving) await waitForIdle(tab, deadline, { purpose: 'leave' });
  await claimDesktop(tab, deadline);
  await confirmValues(tab, deadline);
  return asAction(tab, 'navigation', go);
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
  visit: (tab, deadline, args) => leave(tab, deadline, () => visit(tab, deadline, args.url)),
  reload: (tab, deadline) => leave(tab, deadline, () => reload(tab, deadline)),
  traverse: (tab, deadline, args) =>
    leave(tab, deadline, () => traverse(tab, deadline, args.delta)),
  navigation: (tab, deadline, { sinceLastCall }) =>
    awaitNavigation(tab, deadline, sinceLastCall ? tab.arrivalsBeforeLastCall : tab.top.arrivals),
  evaluate: (tab, deadline, args) => asAction(tab, 'script', () => evaluate(tab, deadline, args)),
  runScript,
  async about(tab, deadline, args) {
    const { result } = await untilLocated(tab, deadline, WHOLE_PAGE, 'about', args);
    // An error page may have an address of its own.
    return args.of === 'url' && isErrorPage(result)
      ? (tab.top.response?.url ?? tab.top.url)
      : result;
  },
  async count(tab, deadline, { locator }) {
    const count = await unlessFrameless(untilLocated(tab, deadline, locator, 'count', {}), 0);
    if (count > 0)
      tab.actions.noteSeen({ locator, expectation: { of: 'present' }, negated: false });
    return count;
  },
  async read(tab, deadline, { locator, ...args }) {
    const reading = untilLocated(tab, deadline, locator, 'read', args);
    const value = await unlessFrameless(reading, args.orFalse ? false : undefined);
    if (args.reading.of === 'visible' && value)
      tab.actions.noteSeen({ locator, expectation: { of: 'visible' }, negated: false });
    return value;
  },
  texts: async (tab, deadline, { locator }) =>
    (await untilLocated(tab, deadline, locator, 'texts', {})).result,
  longerText: async (tab, deadline, { locator, words }) =>
    (await untilLocated(tab, deadline, locator, 'longerText', { words })).result,
  expect,
  act: (tab, deadline, { locator, action }) =>
    withInput(tab, deadline, () => act(tab, deadline, locator, action)),
  pressKeys: (tab, deadline, { keys }) =>
    withBareInput(tab, deadline, () => pressKeys(tab, deadline, keys)),
  typeText: (tab, deadline, { text }) =>
    withBareInput(tab, deadline, () => typeText(tab, deadline, text)),
  holdKeys: (tab, deadline, { keys }) =>
    withBareInput(tab, deadline, () => holdKeys(tab, deadline, keys)),
  releaseKeys: (tab, deadline) => withInput(tab, deadline, () => releaseKeys(tab, deadline)),
  mouse: (tab, deadline, use) => withBareInput(tab, deadline, () => useMouse(tab, deadline, use)),
  box: (tab, deadline, { locator }) => boxInWindow(tab, deadline, locator),
  clipboard: readClipboard,
  setClipboard: (tab, deadline, { text }) => setClipboard(tab, deadline, text),
  async logged(tab, deadline) {
    const open = tab.user.tabs.filter(({ closed }) => !closed);
    await Promise.allSettled(open.map((one) => catchUp(one, deadline)));
    const { messages, errors } = tab.user.log;
    return { messages, errors };
  },
  screenshot,
  matchScreenshot: async (...call) =>
    (await import('./tools/match-screenshot.js')).matchScreenshot(...call),
  checkAccessibility: async (...call) =>
    (await import('./tools/check-accessibility.js')).checkAccessibility(...call),
  highlightMatches: async (...call) =>
    (await import('./tools/highlights.js')).highlightMatches(...call),
  outline: async (...call) => (await import('./tools/outline.js')).outline(...call),
  http: sendAsUser,
  cookies: ({ user }) => cookiesOf(user),
  setCookie: ({ user }, _, { cookie }) => setCookie(user, cookie),
  clearCookies: ({ user }) => clearCookies(user),
  saveState: ({ user }) => saveState(user),
  dialogs: (tab, deadline) => catchUp(tab, deadline).then(() => tab.user.dialogs),
  answerDialog: ({ user }, _, { answer }) => void user.answers.push(answer),
  route: addRoute,
  unroute: (tab, _, { pattern }) => removeRoute(tab, pattern),
  requests: (tab, deadline) =>
    hearRequests(tab, deadline).then(() => tab.user.network.log.requestsWithBodies()),
  async watchRequests(tab, deadline, { keepsResponses }) {
    const { user } = tab;
    if (keepsResponses) user.responseKeepers.push(await keepResponses(tab.bidi, user.userContext));
    const time = await hearRequests(tab, deadline);
    return { number: user.network.log.count, time };
  },
  exchange: awaitExchange,
  unwatchResponses: ({ user }) => user.responseKeepers.pop()?.(),
  addScript: ({ user }, _, { source }) => addPreloadScript(user, Symbol(), source),
  resize: (tab, deadline, size) => asAction(tab, 'script', () => resize(tab, deadline, size)),
  setOffline: (tab, deadline, { offline }) =>
    asAction(tab, 'script', () => setOffline(tab, deadline, offline)),
  changeClock: async (...call) => (await import('./users/clock.js')).changeClock(...call),
  async tally(tab, deadline) {
    await catchUp(tab, deadline);
    return { popups: tab.user.tabs.length, downloads: tab.user.downloads.length };
  },
  popup: (tab, deadline, { index }) => awaitPopup(tab, deadline, index),
  download: (tab, deadline, { index }) => awaitDownload(tab, deadline, index),
  openTab: async ({ user }) => user.tabs.indexOf(await openTab(user)),
  closeTab: (tab, deadline) =>
    leave(tab, deadline, async () => {
      await tab.user.browser.coverage?.gather();
      await tab.bidi.send('browsingContext.close', { context: tab.top.id });
      tab.close('the tab was closed');
    }),
};
