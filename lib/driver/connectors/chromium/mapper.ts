import type { Readable, Writable } from 'node:stream';
import { BidiServer } from 'chromium-bidi/out/Default/gen/src/bidiMapper/BidiServer.js';
import { MapperCdpConnection } from 'chromium-bidi/out/Default/gen/src/cdp/CdpConnection.js';
import { messageOf } from '../../../base/message-of';
import { describeLoggedValues } from './console';
import { coverage } from './coverage';
import { emulation } from './emulation';
import { mobile } from './mobile';
import { pausing } from './pausing';
import { requests } from './requests';
import { screen } from './screen';
import { takeShortcuts } from './shortcuts';
import type { Announce, Supplement } from './supplement';
import { Targets } from './targets';
import { wiping } from './wiping/wiping';
import { observeWorkers } from './workers';
import type { Transport } from '../connection';

type Receiver = (message: string) => unknown;

/** Chromium's pipe carries JSON messages, each ended by a zero byte. */
function readMessages(pipe: Readable, receive: Receiver): void {
  let unfinished = '';
  const receiveSafely = (message: string): void => {
    try {
      receive(message);
    } catch {
      // The mapper asserts much about the order of events, and a frame that goes early breaks it.
    }
  };
  pipe.setEncoding('utf8').on('data', (chunk: string) => {
    const messages = chunk.split('\0');
    messages[0] = unfinished + messages[0];
    unfinished = messages.pop() ?? '';
    // A task each, since the mapper must finish with one message before it sees the next.
    for (const message of messages) setImmediate(receiveSafely, message);
  });
}

/** Chromium's own errors are plain objects. */
const describeError = (error: unknown): { error: string; message: string } => ({
  error: 'unknown error',
  message: (error as { message?: string }).message ?? messageOf(error),
});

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
    send(message) {
      const { id, method, params } = message as { id: number; method: string; params: never };
      const outcome = supplements.map((supplement) => supplement[method]?.(params)).find(Boolean);
      if (!outcome) return void toMapper(message as never);
      outcome.then(
        (result) => transport.onMessage({ type: 'success', id, result }),
        (error: unknown) => transport.onMessage({ type: 'error', id, ...describeError(error) }),
      );
    },
    onMessage: () => {},
    onClose: () => {},
  };
  const browserSession = await cdp.createBrowserSession();
  browserSession.on('Target.targetCrashed', ({ targetId }) => transport.onCrash?.(targetId));
  const targets = new Targets(cdp, browserSession);
  describeLoggedValues(targets);
  observeWorkers(targets);
  const announce: Announce = (event) => transport.onMessage({ type: 'event', ...event });
  const supplements: Supplement[] = [
    pausing(targets, announce),
    requests(targets, announce),
    coverage(targets),
    emulation(targets),
    mobile(targets),
    screen(targets),
    wiping(targets),
  ];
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
