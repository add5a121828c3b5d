// Sent to a page's own realm, and only for a user who has a clock.
import { ObserverEvent, observerTarget } from '../../base/observing/observer-events';
import type { ClockState } from '../../bridge/work';
import type { HookRequest } from '../observer/hooks';
import { PageClock } from './page-clock';
import { showTime } from './show-time';

function clockHere(state: ClockState): PageClock {
  const request: HookRequest = {};
  observerTarget().dispatchEvent(new CustomEvent(ObserverEvent.hooks, { detail: request }));
  const { hooks } = request;
  if (!hooks) throw new Error('its timers cannot be reached');
  const installed = hooks.currentClock();
  if (installed) return installed as PageClock;
  const clock = new PageClock(hooks);
  clock.follow(state);
  showTime(clock, hooks);
  hooks.useClock(clock);
  return clock;
}

export function follow(state: ClockState): void {
  clockHere(state).follow(state);
}

/** Gives the time at which it stopped. */
export const pause = (before: ClockState): number => clockHere(before).pause();

export async function advance(before: ClockState, by: number, after: ClockState): Promise<void> {
  const clock = clockHere(before);
  await clock.advanceBy(by);
  clock.follow(after);
}
