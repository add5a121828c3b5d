// Firefox's BiDi says nothing of a request that has no tab, such as a shared worker's, and its offline
// mode passes that by. Only a script in Firefox's own window can see them.
import { Bidi, type ParamsOf } from '../../protocol/bidi';
import type { Transport } from '../connection';

const CHANNEL = 'specford:unreported';
const UNWATCHED = 'In this Firefox, routes and setOffline will miss a shared worker unnoticed.';
/** Above the id of any command of the driver's. */
const FIRST_ID = 2 ** 40;

/** Runs with Firefox's privileges. Its arguments come as data. */
const WATCH = `(tell, offline) => {
  const isWatching = !!globalThis.specfordOffline;
  globalThis.specfordOffline = offline;
  if (isWatching) return;
  const { UserContextManager } = ChromeUtils.importESModule('chrome://remote/content/shared/UserContextManager.sys.mjs');
  Services.obs.addObserver((subject) => {
    const request = subject.QueryInterface(Ci.nsIHttpChannel);
    const { browsingContextID, associatedBrowsingContextID, workerAssociatedBrowsingContextID, originAttributes, loadingPrincipal } = request.loadInfo;
    if (browsingContextID || associatedBrowsingContextID || workerAssociatedBrowsingContextID) return;
    if (!loadingPrincipal?.isContentPrincipal) return;
    const userContext = UserContextManager.getIdByInternalId(originAttributes.userContextId);
    if (globalThis.specfordOffline.includes(userContext)) request.cancel(Cr.NS_ERROR_OFFLINE);
    else tell(JSON.stringify({ userContext, method: request.requestMethod, url: request.URI.spec }));
  }, 'http-on-modify-request');
}`;

interface Message {
  id?: number;
  method?: string;
  params?: { channel?: string; data?: { value?: string } };
}

/** Supplies `specford:network.watchUnreported`, and its event. */
export function withSharedWorkers(inner: Transport): Transport {
  const own: Transport = {
    send: (message: Message) => inner.send({ ...message, id: FIRST_ID + Number(message.id) }),
    onMessage: () => {},
    onClose: () => {},
  };
  const bidi = new Bidi(own);
  const offlineUsers = new Set<string>();
  let hasWarned = false;
  let ownWindow: Promise<string> | undefined;

  async function watch({
    userContext,
    offline,
  }: ParamsOf<'specford:network.watchUnreported'>): Promise<object> {
    if (ownWindow && (offline ?? offlineUsers.has(userContext)) === offlineUsers.has(userContext))
      return ownWindow.then(() => ({}));
    if (offline) offlineUsers.add(userContext);
    else offlineUsers.delete(userContext);
    ownWindow ??= bidi
      .send('browsingContext.getTree', { 'moz:scope': 'chrome', maxDepth: 0 } as object)
      .then(({ contexts }) => contexts[0]?.context ?? '');
    const users = [...offlineUsers].map((value) => ({ type: 'string' as const, value }));
    const reply = await bidi.send('script.callFunction', {
      functionDeclaration: WATCH,
      arguments: [
        { type: 'channel', value: { channel: CHANNEL } },
        { type: 'array', value: users },
      ],
      target: { context: await ownWindow },
      awaitPromise: false,
    });
    if (reply.type === 'exception') throw new Error(reply.exceptionDetails.text);
    return {};
  }

  const transport: Transport = {
    send(message: Message) {
      const { id, method, params } = message;
      if (method !== 'specford:network.watchUnreported') return inner.send(message);
      watch(params as never).then(
        (result) => transport.onMessage({ type: 'success', id, result }),
        (error: Error) => {
          if (!hasWarned && !bidi.closed)
            process.stderr.write(`Warning: ${UNWATCHED} (${error.message})\n`);
          hasWarned = true;
          transport.onMessage({ type: 'success', id, result: {} });
        },
      );
    },
    onMessage: () => {},
    onClose: () => {},
  };
  inner.onClose = (reason) => (own.onClose(reason), transport.onClose(reason));
  inner.onMessage = (message: Message) => {
    const { id = 0, method, params } = message;
    if (id > FIRST_ID) return own.onMessage({ ...message, id: id - FIRST_ID });
    if (method !== 'script.message' || params?.channel !== CHANNEL)
      return transport.onMessage(message);
    const request = JSON.parse(params.data?.value ?? '{}') as object;
    transport.onMessage({ type: 'event', method: 'specford:unreportedRequest', params: request });
  };
  return transport;
}
