import { askPage } from '../waiting/ask-page';
import { BidiError } from '../protocol/bidi';
import type { Budget } from '../waiting/deadline';
import { CallFailure } from '../call-failure';
import { settle } from '../waiting/settle';
import type { Tab } from '../model/tab';

/** The navigation gave way to another, or ended without a page, as a download does. */
const SUPERSEDED =
  /abort|cancel|interrupt|NS_BINDING|download|prompt was rejected|execution context/i;

async function follow(
  tab: Tab,
  budget: Budget,
  command: Promise<unknown>,
  url: string,
): Promise<void> {
  const { top } = tab;
  const before = top.attempts;
  let refusal: BidiError | undefined;
  let answered = false;
  const answer = command
    .catch((error: unknown) => {
      if (!(error instanceof BidiError)) throw error;
      if (!SUPERSEDED.test(error.message)) refusal = error;
    })
    .finally(() => {
      answered = true;
      tab.changed.flash();
    });
  // Some navigations that end without a page never get their answer.
  const endedQuietly = (): boolean =>
    top.attempts > before && !top.pending && !!top.response?.status;
  const over = tab.changed.until(() => answered || endedQuietly(), budget.timeLeft + 100);
  await budget.race(Promise.race([answer, over]), () =>
    top.loadingSince === undefined
      ? `the server had not answered ${url}`
      : 'the page had not finished loading',
  );
  await settle(top, budget, Infinity);
  tab.assertOpen();
  // An error status with no body counts as a failed navigation, but the server was reached.
  const cause = top.response?.status ? undefined : (top.response?.error ?? refusal?.message);
  if (cause) {
    const failed = top.response?.url ?? url;
    const where = failed.split('#')[0] === url.split('#')[0] ? 'it' : `it led to ${failed}, which`;
    throw new CallFailure(`${where} could not be reached (${cause.replace(/^Error: /, '')})`, {
      url: '',
    });
  }
}

export async function visit(tab: Tab, budget: Budget, url: string): Promise<void> {
  const { credentials } = tab.user.network;
  if (credentials && /^https?:/.test(url)) credentials.origin ??= new URL(url).origin;
  if (!url.includes('#')) tab.top.response = undefined;
  const command = tab.bidi.send('browsingContext.navigate', {
    context: tab.top.id,
    url,
    wait: 'interactive',
  });
  await follow(tab, budget, command, url);
}

export async function reload(tab: Tab, budget: Budget): Promise<void> {
  await settle(tab.top, budget);
  const command = tab.bidi.send('browsingContext.reload', {
    context: tab.top.id,
    wait: 'interactive',
  });
  await follow(tab, budget, command, tab.top.url);
}

export async function traverse(tab: Tab, budget: Budget, delta: number): Promise<void> {
  const { top } = tab;
  await settle(top, budget);
  const [attempts, arrivals] = [top.attempts, top.arrivals];
  try {
    const command = tab.bidi.send('browsingContext.traverseHistory', { context: top.id, delta });
    await budget.race(command, 'the browser had not answered');
  } catch (error) {
    if (!(error instanceof BidiError && error.code === 'no such history entry')) throw error;
    throw new CallFailure(`there is no ${delta < 0 ? 'earlier' : 'later'} page`);
  }
  // The command can answer before the navigation is announced.
  const announced = (): boolean => top.attempts > attempts || top.arrivals > arrivals;
  await budget.race(tab.changed.until(announced, budget.wait), 'the page had not changed');
  await settle(top, budget);
  await askPage(top, budget, 'flush', {}, { evenIfLeaving: true });
}

/** Waits until the tab has navigated more than `arrivals` times, and has loaded. */
export async function awaitNavigation(tab: Tab, budget: Budget, arrivals: number): Promise<void> {
  const { top } = tab;
  const attempts = top.attempts;
  const failed = (): boolean => !!top.response?.error && top.attempts >= attempts && !top.pending;
  const arrived = (): boolean =>
    top.arrivals > arrivals || top.loadingSince !== undefined || failed() || !!tab.closed;
  await budget.race(
    tab.changed.until(arrived, budget.timeLeft + 100),
    'no navigation had followed',
  );
  await settle(top, budget);
  tab.assertOpen();
  if (failed()) {
    throw new CallFailure(`${top.response?.url} could not be reached (${top.response?.error})`, {
      url: '',
    });
  }
}
