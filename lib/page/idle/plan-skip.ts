// The decision: how far a page's animations may be moved on. It reads no clock and asks no page.
import { endOf, endsAnimation } from '../../base/observing/ends-animation';
import { PROMPT } from '../../base/observing/prompt-delay';
import type { Work } from '../../bridge/work';

/** A skip takes a frame itself. */
const SHORTEST_SKIP = 30;
/** What ends within this may end together, as it does in one frame of a busy page. */
const SLOW_FRAME = 100;

export interface SkipRules {
  /** The longest animation that may be the one which is waited for. */
  longestAnimation: number;
  longestSkip: number;
  /** `config.idle.timers`. */
  longestTimer: number;
}

/**
 * Gives the time until the next end of an animation, and the timers that go with the animations. Moved on by that
 * much, they are where waiting would have brought them. Gives nothing if that could overtake other work.
 */
export function planSkip(
  animations: { startedAt: number; delay: number }[],
  open: Work[],
  { longestAnimation, longestSkip, longestTimer }: SkipRules,
  now: number,
): { by: number; timers: Work[] } | undefined {
  const awaited = animations.filter(({ delay }) => delay <= longestAnimation);
  if (awaited.length === 0) return undefined;
  const timers = open.filter((work) => animations.some((one) => endsAnimation(work, one)));
  const next = Math.min(...[...animations, ...timers].map(endOf));
  const by = Math.max(next - now, Math.min(SLOW_FRAME, Math.max(...awaited.map(endOf)) - now));
  const latestStart = Math.max(...awaited.map(({ startedAt }) => startedAt));

  function couldBeOvertaken(work: Work): boolean {
    const { kind, name, cause, startedAt, answeredAt } = work;
    // Nothing can count on the order of an animation and a ticker that was running before it.
    const olderThan = name === 'setInterval' ? latestStart - SLOW_FRAME : now - longestTimer;
    const isPolling = cause.delayed - cause.longestDelay > PROMPT && cause.at < olderThan;
    if (kind === 'animation' || isPolling || timers.includes(work)) return false;
    // The end of one animation may begin the next.
    if (kind === 'timer') return endOf(work) < now + by + longestTimer;
    return now - (answeredAt ?? startedAt) < longestTimer;
  }
  return by < SHORTEST_SKIP || by > longestSkip || open.some(couldBeOvertaken)
    ? undefined
    : { by, timers };
}
