import { within } from '../../base/within';
import type { RouteRule } from '../../bridge/routes';
import { CallFailure } from '../call-failure';
import type { Frame } from '../model/frame';
import type { Tab } from '../model/tab';
import type { User } from '../model/user';
import { NO_PARTS } from '../network/part-server';
import { toExpression } from '../network/routes';
import { runInPageRealm } from '../page-realm/run-in-page-realm';
import { installSocketGate, openSocketGate } from '../page-realm/socket-gate';
import { catchUp } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';
import { watchUnreported } from './offline';
import { addPreloadScript, toChannel } from './preload-script';

const SOCKETS = 'specford:sockets';
/** For a page that is navigating, and so gets the gate with its next document anyway. */
const PATIENCE = 1000;

async function answerSocket(user: User, frame: Frame, id: number, url: string): Promise<void> {
  const { routes } = user.network;
  const request = { method: 'GET', url, headers: { upgrade: 'websocket' }, body: '' };
  const answer = await routes.answer(routes.matching('GET', url, true), async () => request);
  await runInPageRealm(frame, openSocketGate, id, answer.does === 'pass');
}

/** Tells the user's pages, open and to come, which sockets to ask about. */
async function gateSockets(user: User): Promise<void> {
  const { bidi, traits, frames } = user.browser;
  if (traits.pausesSockets || !user.runsScripts) return;
  user.channels.set(SOCKETS, (data, frame) => {
    const { id, url } = data as { id: number; url: string };
    answerSocket(user, frame, id, url).catch(() => {});
  });
  // A preload script takes no data, so the patterns are written into it as JSON.
  const patterns = JSON.stringify(user.network.routes.patterns);
  const functionDeclaration = `(ask) => (${String(installSocketGate)})(ask, ${patterns})`;
  const open = [...frames.values()].filter(({ tab }) => tab.user === user && !tab.closed);
  const installing = open.map(({ id: context }) =>
    bidi.send('script.callFunction', {
      functionDeclaration,
      arguments: [toChannel(SOCKETS)],
      target: { context },
      awaitPromise: false,
    }),
  );
  await Promise.all([
    addPreloadScript(user, SOCKETS, functionDeclaration, { channel: SOCKETS }),
    within(PATIENCE, Promise.allSettled(installing)),
  ]);
}

/** A page's own cache answers before any route can, but holds only what a server once sent. */
async function bypassCacheIfNeeded(user: User, rule: RouteRule): Promise<void> {
  const expression = toExpression(rule.pattern);
  const mayReachServer = !rule.answer || rule.answer.does === 'pass';
  const isNeeded =
    mayReachServer ||
    user.network.log.exchanges.some(
      ({ record, isStubbed }) => !isStubbed && expression.test(record.url),
    );
  if (user.bypassesCache || !isNeeded) return;
  user.bypassesCache = true;
  await within(PATIENCE, user.bypassCacheIn(user.tabs));
}

export async function addRoute(tab: Tab, deadline: Deadline, rule: RouteRule): Promise<void> {
  const { user } = tab;
  const { network } = user;
  if (rule.answer?.does === 'stream' && !user.browser.traits.reachesPartsBy)
    throw new CallFailure(NO_PARTS);
  const route = network.routes.add(rule);
  await Promise.all([
    network.intercept('beforeRequestSent'),
    gateSockets(user),
    watchUnreported(user),
  ]);
  if (network.log.count > 0) await catchUp(tab, deadline);
  await bypassCacheIfNeeded(user, rule);
  // What was already on its way cannot be held against the route.
  route.since = network.log.count;
  for (const { requests } of user.tabs) for (const { id } of requests.open) route.excused.add(id);
}

export async function removeRoute({ user }: Tab, pattern: RouteRule['pattern']): Promise<void> {
  user.network.routes.remove(pattern);
  if (user.preloadScripts.has(SOCKETS)) await gateSockets(user);
}
