import type { Transport } from '../connection';

interface Message {
  id?: number;
  method?: string;
  params?: { context?: string; originalOpener?: string | null };
  result?: { session?: string };
}

/** Well clear of the driver's own ids. */
const FIRST_ID = 2 ** 30;

/**
 * A popup of its opener's origin keeps its first window when it navigates. ChromeDriver 156 waits
 * for a new one all the same, and so never answers a script in that popup. Turning the popup's
 * runtime off and on announces the window again.
 */
export function withWorkingPopups(socket: Transport): Transport {
  const transport: Transport = {
    send: (message) => socket.send(message),
    onMessage: () => {},
    onClose: () => {},
  };
  const newPopups = new Set<string | undefined>();
  const replies = new Map<number | undefined, (reply: Message) => void>();
  let nextId = FIRST_ID;
  const ask = (method: string, params: object): Promise<Message> =>
    new Promise((resolve) => {
      replies.set(nextId, resolve);
      socket.send({ id: nextId++, method, params });
    });
  const reannounce = async (context: string | undefined): Promise<void> => {
    const session = (await ask('goog:cdp.getSession', { context })).result?.session;
    if (!session) return;
    for (const method of ['Runtime.discardConsoleEntries', 'Runtime.disable', 'Runtime.enable']) {
      await ask('goog:cdp.sendCommand', { method, params: {}, session });
    }
  };

  socket.onClose = (reason) => transport.onClose(reason);
  socket.onMessage = (message: Message) => {
    const { id, method, params } = message;
    const reply = replies.get(id);
    if (reply) return void (replies.delete(id), reply(message));
    if (method === 'browsingContext.contextCreated' && params?.originalOpener)
      newPopups.add(params.context);
    if (method === 'browsingContext.contextDestroyed') newPopups.delete(params?.context);
    const isFirstPage =
      method === 'browsingContext.navigationCommitted' && newPopups.delete(params?.context);
    if (isFirstPage) void reannounce(params?.context);
    transport.onMessage(message);
  };
  return transport;
}
