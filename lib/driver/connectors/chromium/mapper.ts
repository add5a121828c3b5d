import type { Readable, Writable } from 'node:stream';
import { BidiServer } from 'chromium-bidi/out/Default/gen/src/bidiMapper/BidiServer.js';
import { MapperCdpConnection } from 'chromium-bidi/out/Default/gen/src/cdp/CdpConnection.js';
import { takeShortcuts } from './shortcuts';
import type { Transport } from '../connection';

type Receiver = (message: string) => unknown;

/** Chromium's pipe carries JSON messages, each ended by a zero byte. */
function readMessages(pipe: Readable, receive: Receiver): void {
  let unfinished = '';
  pipe.setEncoding('utf8').on('data', (chunk: string) => {
    const messages = chunk.split('\0');
    messages[0] = unfinished + messages[0];
    unfinished = messages.pop() ?? '';
    // A task each, since the mapper must finish with one message before it sees the next.
    for (const message of messages) setImmediate(receive, message);
  });
}

/** Runs Chromium's own BiDi implementation in this thread, over the browser's debugging pipe. */
export async function startMapper(toBrowser: Writable, fromBrowser: Readable): Promise<Transport> {
  // The end of the process is what gets reported.
  for (const pipe of [toBrowser, fromBrowser]) pipe.on('error', () => {});
  const cdp = new MapperCdpConnection({
    setOnMessage: (receive: Receiver) => readMessages(fromBrowser, receive),
    sendMessage: (message: string) => void toBrowser.write(`${message}\0`),
    close: () => {},
  });
  takeShortcuts(cdp);
  let toMapper: (command: never) => unknown = () => {};
  const transport: Transport = {
    send: (message) => void toMapper(message as never),
    onMessage: () => {},
    onClose: () => {},
  };
  const browserSession = await cdp.createBrowserSession();
  browserSession.on('Target.targetCrashed', ({ targetId }) => transport.onCrash?.(targetId));
  await BidiServer.createAndStart(
    {
      setOnMessage: (receive) => (toMapper = receive),
      sendMessage: (message) => transport.onMessage(message),
      close: () => {},
    },
    cdp,
    browserSession,
    '',
  );
  return transport;
}
