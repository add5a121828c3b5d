import { within } from '../../base/within';
import { CallFailure } from '../call-failure';
import type { Tab } from '../model/tab';
import type { User } from '../model/user';
import { BidiError } from '../protocol/bidi';
import { askPage } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';
import { waitForNavigation } from '../waiting/wait-for-navigation';
import { forOption } from './emulate';

/** For a frame that is navigating, whose sockets go with it anyway. */
const PATIENCE = 1000;

/** Does nothing where the connector cannot, which docs/browsers.md lists. */
export async function watchUnreported(
  { browser, userContext }: User,
  offline?: boolean,
): Promise<void> {
  try {
    await browser.bidi.send('specford:network.watchUnreported', { userContext, offline });
  } catch (error) {
    if (!(error instanceof BidiError && error.isUnsupported)) throw error;
  }
}

export async function goOffline(user: User, offline = true): Promise<void> {
  user.network.isOffline = offline;
  const command = user.browser.bidi.send('emulation.setNetworkConditions', {
    networkConditions: offline ? { type: 'offline' } : null,
    userContexts: [user.userContext],
  });
  await Promise.all([forOption(user, 'offline', command), watchUnreported(user, offline)]);
}

/** Browsers leave open streams delivering, so the pages hold their messages. Gives the sockets that they have made. */
async function holdMessages(
  { browser, tabs }: User,
  deadline: Deadline,
  holds: boolean,
): Promise<string[]> {
  const frames = tabs.filter(({ closed }) => !closed).flatMap((tab) => browser.framesOf(tab));
  const asking = frames.map(async (frame) => {
    const answering = askPage(frame, deadline, 'holdMessages', { holds });
    const response = await (frame.pending ? within(PATIENCE, answering) : answering);
    return response && 'done' in response ? response.done : [];
  });
  return (await Promise.all(asking)).flat();
}

/** A socket that no page has made is a worker's, and out of reach. */
async function refuseWorkersSocket(tab: Tab, pagesSockets: string[]): Promise<void> {
  const { browser, network } = tab.user;
  if (!browser.traits.pausesSockets) return;
  const own = pagesSockets.map((url) => url.replace(/^ws/, 'http'));
  const other = network.log.exchanges.find(({ record: { url, status }, sentAt }) => {
    if (status !== 101 || sentAt < tab.top.committedAt) return false;
    const at = own.indexOf(url);
    if (at >= 0) own.splice(at, 1);
    return at < 0;
  });
  if (!other) return;
  const { realms } = await browser.bidi.send('script.getRealms', { context: tab.top.id });
  if (!realms.some(({ type }) => type === 'dedicated-worker')) return;
  const url = other.record.url.replace(/^http/, 'ws');
  throw new CallFailure(
    `${browser.traits.name} cannot cut off a worker's WebSocket, and one has opened ${url}`,
  );
}

/** Returns once the page knows. */
export async function setOffline(tab: Tab, deadline: Deadline, offline: boolean): Promise<void> {
  const { user } = tab;
  user.unwipeable = 'it had been offline';
  await waitForNavigation(tab.top, deadline);
  await goOffline(user, offline);
  const sockets = await holdMessages(user, deadline, offline);
  if (offline) await refuseWorkersSocket(tab, sockets);
  await askPage(tab.top, deadline, 'draw', {});
}
