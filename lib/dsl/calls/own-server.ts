import type { Failure } from '../../bridge/messages';
import { host } from '../host';
import { callDriver } from './driver';

/** Long enough that a passing request, which a later turn of the event loop will answer, is let be. */
const PATIENCE = 1500;

const ADVICE = [
  'A call without a callback blocks the thread, so a server on that thread cannot answer.',
  'Let config.server start the app in a process of its own.',
];

let blockedSince: number | undefined;

/** Notes that the thread is blocking, until the event loop next turns. */
export function noteBlocking(): void {
  if (blockedSince !== undefined) return;
  blockedSince = Date.now();
  setImmediate(() => (blockedSince = undefined));
}

function starvedRequest(): string | undefined {
  const ports = host.ownPorts();
  if (ports.length === 0 || blockedSince === undefined) return undefined;
  return callDriver('unanswered', { since: blockedSince })?.find((url) => {
    const { hostname, port } = new URL(url);
    return (
      /^(127\.|0\.0\.0\.0$|\[::1?\]$|(.+\.)?localhost$)/.test(hostname) &&
      ports.includes(Number(port))
    );
  });
}

/** For a call that is taking long: a failure, if the page is waiting for the blocked thread itself. */
export function detectStarvation(callStart: number): Failure | undefined {
  const url = Date.now() - callStart > PATIENCE && starvedRequest();
  return url ? { reason: `${url} is served by the test's own thread`, details: ADVICE } : undefined;
}

/** For a wait that has failed: lines that name the likely cause. */
export function starvationAdvice(): string[] {
  const url = starvedRequest();
  return url
    ? [`The page was waiting for ${url}, which is served by the test's own thread.`, ...ADVICE]
    : [];
}
