import { now } from '../../base/clock';
import { host, type Stop } from '../host';
import { RunningTest } from './running-test';

const ROUTE_INTERVAL = 15;
const neverSet = new Int32Array(new SharedArrayBuffer(4));

export const stepping = {
  /** Set by `--debug` at the start, and by `step` at the prompt. */
  stopsAtNextStep: false,
  /** What is run from the prompt is neither stopped, paced nor traced. */
  isAtPrompt: false,
  /** The tab of the latest step, for a stop that has none of its own. */
  latestTab: undefined as Stop['tab'],
};

/** Blocks for a time, in which routes are still answered. */
export function sleep(time: number): void {
  for (const end = now() + time; now() < end; host.bridge.serveRoutes())
    Atomics.wait(neverSet, 0, 0, Math.min(ROUTE_INTERVAL, end - now()));
}

export function pause(stop: Omit<Stop, 'origin'>): void {
  if (stepping.isAtPrompt) return;
  const origin = new Error();
  RunningTest.require().offTheClock(() => host.prompt({ ...stop, origin }));
}

/** Stops for the prompt or for `--slow`, if either is due. */
export function beforeStep(title: string, subject: Pick<Stop, 'tab' | 'locator'> = {}): void {
  const { slow } = host.flags;
  if (stepping.isAtPrompt) return;
  stepping.latestTab = subject.tab ?? stepping.latestTab;
  if (stepping.stopsAtNextStep) pause({ heading: `Next: ${title}`, ...subject });
  else if (slow) RunningTest.require().offTheClock(() => sleep(slow));
}
