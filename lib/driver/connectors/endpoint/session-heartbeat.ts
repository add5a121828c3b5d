import { statusOf } from '../../../base/proxy';
import type { Transport } from '../connection';

const INTERVAL = 2000;
const ANSWER_TIMEOUT = 10_000;
const MOST_MISSES = 2;

/**
 * A Grid can end a session and leave its socket open, so a silent socket is followed up over HTTP.
 * That also keeps an idle session from expiring. Gives the transport to use, and how to stop.
 */
export function withHeartbeat(
  socket: Transport,
  probe: { url: string; headers: Record<string, string> },
  lost: string,
): { transport: Transport; stop(): void } {
  const transport: Transport = {
    send: (message) => socket.send(message),
    onMessage: () => {},
    onClose: () => {},
  };
  let misses = 0;
  let isStopped = false;
  const timer = setTimeout(async () => {
    const status = await statusOf(probe.url, { ...probe, timeout: ANSWER_TIMEOUT }).catch(
      () => undefined,
    );
    misses = status === undefined ? misses + 1 : 0;
    if (isStopped) return;
    if (status === 404 || misses >= MOST_MISSES) transport.onClose(lost);
    else timer.refresh();
  }, INTERVAL);
  socket.onClose = (reason) => transport.onClose(reason);
  socket.onMessage = (message) => {
    misses = 0;
    timer.refresh();
    transport.onMessage(message);
  };
  return { transport, stop: () => ((isStopped = true), clearTimeout(timer)) };
}
