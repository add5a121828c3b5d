import { now } from '../../base/clock';
import type { ArgsOf, BrowserCalls, ResultOf } from '../../bridge/calls';
import { host } from '../host';

type Method = keyof BrowserCalls;

const call = <M extends Method>(
  method: M,
  args: ArgsOf<M>,
  time: number,
): ReturnType<typeof host.bridge.call> =>
  host.bridge.call({ method, args, wait: time, deadline: now() + time });

/** How long a failure waits for a page's evidence. */
export const EVIDENCE_TIME = 2500;

/** Blocks on a call that concerns no tab. Gives `undefined` if it fails. */
export function callDriver<M extends Method>(
  method: M,
  args: ArgsOf<M>,
  time = 10_000,
): ResultOf<M> | undefined {
  return call(method, args, time).value as ResultOf<M> | undefined;
}

/** Blocks on a call that concerns no tab, and throws if it fails. `what` goes after "Could not". */
export function requireOfDriver<M extends Method>(
  what: string,
  method: M,
  args: ArgsOf<M>,
  time: number,
): void {
  const { failure } = call(method, args, time);
  if (failure)
    throw new Error([`Could not ${what}: ${failure.reason}.`, ...failure.details].join('\n  '));
}

/** Sends a call whose outcome, if it matters, shows in the calls after it. */
export function tellDriver<M extends Method>(method: M, args: ArgsOf<M>): void {
  host.bridge.post({ method, args, wait: 0, deadline: Number.MAX_SAFE_INTEGER });
}
