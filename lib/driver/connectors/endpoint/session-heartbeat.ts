import type { Transport } from '../connection';
import type { Answer } from './endpoint';

const INTERVAL = 1500;
/** How long the socket gets to show that a session is alive, although the endpoint has refused the probe. */
const SECOND_OPINION = 1200;
const MOST_MISSES = 2;
/** Clear of the driver's own ids, and of those that are used for popups. */
const PING_ID = 2 ** 30 - 1;

const GONE = /invalid session id/;

/**
 * Asks after a session over HTTP, all the time: an endpoint can end one and leave its socket open,
 * and its idle limit may count only HTTP. Gives the transport to use, and how to stop.
 */
export function withHeartbeat(
  socket: Transport,
  probe: () => Promise<Answer>,
  lost: (why?: string) => string,
): { transport: Transport; stop(): void } {
  const transport: Transport = {
    send: (message) => socket.send(message),
    onMessage: () => {},
    onClose: () => {},
  };
  let [misses, signsOfLife, isStopped] = [0, 0, false];

  /** Vendors word an ended session in many ways, and may not know the probe at all. */
  async function isSocketAlive(): Promise<boolean> {
    const before = signsOfLife;
    socket.send({ id: PING_ID, method: 'browser.getUserContexts', params: {} });
    await new Promise((resolve) => setTimeout(resolve, SECOND_OPINION));
    return signsOfLife > before;
  }

  const timer = setTimeout(async () => {
    const answer = await probe().catch(() => undefined);
    const refusal = answer?.refusal;
    misses = answer ? 0 : misses + 1;
    const isGone = refusal ? GONE.test(refusal) || !(await isSocketAlive()) : misses >= MOST_MISSES;
    if (isStopped) return;
    if (isGone)
      transport.onClose(lost(refusal ? `it answered ${refusal}` : 'it no longer answers'));
    else timer.refresh();
  }, INTERVAL);
  socket.onClose = () => transport.onClose(lost());
  socket.onMessage = (message: { id?: number; type?: string; error?: string }) => {
    if (GONE.test(message.error ?? ''))
      return transport.onClose(lost(`it answered ${message.error}`));
    if (message.type !== 'error') [misses, signsOfLife] = [0, signsOfLife + 1];
    if (message.id !== PING_ID) transport.onMessage(message);
  };
  return { transport, stop: () => ((isStopped = true), clearTimeout(timer)) };
}
