import { now } from '../../base/clock';
import type { ArgsOf, BrowserCalls, ResultOf } from '../../bridge/calls';
import { host } from '../host';

type Method = keyof BrowserCalls;

/** How long a failure waits for a page's evidence. */
export const EVIDENCE_TIME = 2500;

/** Blocks on a call that concerns no tab. Gives `undefined` if it fails. */
export function callDriver<M extends Method>(
  method: M,
  args: ArgsOf<M>,
  time = 10_000,
): ResultOf<M> | undefined {
  const { value } = host.bridge.call({ method, args, wait: time, deadline: now() + time });
  return value as ResultOf<M> | undefined;
}

/** Sends a call whose outcome, if it matters, shows in the calls after it. */
export function tellDriver<M extends Method>(method: M, args: ArgsOf<M>): void {
  host.bridge.post({ method, args, wait: 0, deadline: Number.MAX_SAFE_INTEGER });
}
