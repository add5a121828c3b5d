import { within } from '../../base/within';
import { CallFailure } from '../call-failure';
import type { Frame } from '../model/frame';
import type { Tab } from '../model/tab';
import { BidiError } from '../protocol/bidi';
import { catchUp } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';
import { waitForNavigation } from '../waiting/wait-for-navigation';

/** The navigation gave way to another, or ended without a page, as a download does. */
const SUPERSEDED =
  /abort|cancel|interrupt|NS_BINDING|download|prompt was rejected|execution context/i;

/** These have one of those words too, and are failures. */
const BROKEN_OFF = /ERR_CONNECTION_ABORTED|NS_ERROR_NET_INTERRUPT/;

const ASKING_INTERVAL = 100;

async function follow(
  tab: Tab,
  deadline: Deadline,
  command: Promise<unknown>,
  url: string,
): Promise<void> {
  const { top } = tab;
  const { attempts: before, stays } = top;
  let refusal: BidiError | undefined;
  let answered = false;
  const answer = command
    .catch((error: unknown) => {
      if (!(error instanceof BidiError)) throw error;
      if (!SUPERSEDED.test(error.message) || BROKEN_OFF.test(error.message)) refusal = error;
    })
    .finally(() => {
      answered = true;
      tab.changes.notify();
    });
  // Some navigations that end without a page never get their answer.
  const endedQuietly = (): boolean =>
    top.stays > stays || (top.attempts > before && !top.pending && !!top.response?.status);
  const over = tab.changes.until(() => answered || endedQuietly(), deadline.timeLeft + 100);
  const whyStuck = (): string =>
    top.loadingSince === undefined
      ? `the server had not answered ${url}`
      : 'the page had not finished loading';
  await deadline.account.during('a navigation', () =>
    deadline.race(Promise.race([answer, over]), whyStuck),
  );
  await waitForNavigation(top, deadline, Infinity);
  tab.assertOpen();
  // An error status with no body counts as a failed navigation, but the server was reached.
  const isReached = top.response?.status && !top.response.redirects;
  const cause =
    isReached || top.stays > stays ? undefined : (top.response?.error ?? refusal?.message);
  if (cause) {
    const failed = top.response?.url ?? url;
    const where = failed.split('#')[0] === url.split('#')[0] ? 'it' : `it led to ${failed}, which`;
    throw new CallFailure(`${where} could not be reached (${cause.replace(/^Error: /, '')})`, {
      url: '',
    });
  }
}

export async function visit(tab: Tab, deadline: Deadline, url: string): Promise<void> {
  const { credentials } = tab.user.network;
  if (credentials.given && !credentials.given.origin && /^https?:/.test(url)) {
    credentials.given.origin = new URL(url).origin;
    await credentials.offer(tab.user.userContext);
  }
  if (tab.user.permissions.length > 0) await tab.user.permit(url);
  if (!url.includes('#')) tab.top.response = undefined;
  const command = tab.bidi.send('browsingContext.navigate', {
    context: tab.top.id,
    url,
    wait: 'interactive',
  });
  await follow(tab, deadline, command, url);
}

export async function reload(tab: Tab, deadline: Deadline): Promise<void> {
  await waitForNavigation(tab.top, deadline);
  const command = tab.bidi.send('browsingContext.reload', {
    context: tab.top.id,
    wait: 'interactive',
  });
  await follow(tab, deadline, command, tab.top.url);
}

export function refuseUnreached({ response }: Frame): void {
  if (response?.error)
    throw new CallFailure(`${response.url} could not be reached (${response.error})`, { url: '' });
}

/** Waits until the tab has navigated more than `arrivals` times, and has loaded. */
export async function awaitNavigation(
  tab: Tab,
  deadline: Deadline,
  arrivals: number,
): Promise<void> {
  const { top } = tab;
  const attempts = top.attempts;
  const failed = (): boolean => !!top.response?.error && top.attempts >= attempts && !top.pending;
  const arrived = (): boolean =>
    top.arrivals > arrivals || top.loadingSince !== undefined || failed() || !!tab.closed;
  const none = 'no navigation had followed';
  // Only the page knows of one that it has taken over.
  while (!(await deadline.race(tab.changes.until(arrived, ASKING_INTERVAL), none)))
    await deadline.race(
      within(
        ASKING_INTERVAL,
        catchUp(tab, deadline).catch(() => {}),
      ),
      none,
    );
  await waitForNavigation(top, deadline);
  tab.assertOpen();
  if (failed()) refuseUnreached(top);
}
