import { now, setImmediate } from '../../base/clock';
import type { Failure } from '../../bridge/messages';
import { host } from '../host';
import { callDriver } from './driver';

/** Long enough that a passing request, which a later turn of the event loop will answer, is let be. */
const PATIENCE = 1500;

const ADVICE = [
  'A call without a callback blocks the thread, so a server on that thread cannot answer.',
  "Let config.server start the app, or start it with offThread('./app').",
];

let blockedSince: number | undefined;

/** Notes that the thread is blocking, until the event loop next turns. */
export function noteBlocking(): void {
  if (blockedSince !== undefined) return;
  blockedSince = now();
  setImmediate(() => (blockedSince = undefined));
}

function isOwnServer(url: string): boolean {
  const { hostname, port } = new URL(url);
  return (
    /^(127\.|0\.0\.0\.0$|\[::1?\]$|(.+\.)?localhost$)/.test(hostname) &&
    host.ownPorts().includes(Number(port))
  );
}

function starvedRequest(): string | undefined {
  if (host.ownPorts().length === 0 || blockedSince === undefined) return undefined;
  return callDriver('unanswered', { since: blockedSince })?.find(isOwnServer);
}

/** For a call that could only wait for the thread that it blocks. */
export function refuseOwnServer(url: string, what: string): void {
  const headline = `Could not ${what}: it is served by the test's own thread.`;
  if (isOwnServer(url)) throw new Error([headline, ...ADVICE].join('\n  '));
}

/** For a call that is taking long: a failure, if the page is waiting for the blocked thread itself. */
export function detectStarvation(callStart: number): Failure | undefined {
  const url = now() - callStart > PATIENCE && starvedRequest();
  return url ? { reason: `${url} is served by the test's own thread`, details: ADVICE } : undefined;
}

/** For a wait that has failed: lines that name the likely cause. */
export function starvationAdvice(): string[] {
  const url = starvedRequest();
  return url
    ? [`The page was waiting for ${url}, which is served by the test's own thread.`, ...ADVICE]
    : [];
}
