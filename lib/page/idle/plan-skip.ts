// The decision: how far a page's animations may be moved on. It reads no clock and asks no page.
import { endOf, endsAnimation } from '../../base/observing/ends-animation';
import type { Work } from '../../bridge/work';

/** A skip takes a frame itself. */
const SHORTEST_SKIP = 30;
/** Up to three frames of delay only hand work on. */
const PROMPT = 50;

export interface SkipRules {
  /** The longest animation that may be the one which is waited for. */
  longestAnimation: number;
  longestSkip: number;
  /** `config.idle.timers`. */
  longestTimer: number;
}

/** Whether an animation that ended early could overtake this work. */
function couldBeOvertaken(work: Work, until: number, now: number, longestTimer: number): boolean {
  const { kind, cause, startedAt, answeredAt } = work;
  const isPolling = cause.delayed - cause.longestDelay > PROMPT && now - cause.at > longestTimer;
  if (kind === 'animation' || isPolling) return false;
  if (kind === 'timer') return endOf(work) < until + longestTimer;
  return now - (answeredAt ?? startedAt) < longestTimer;
}

/**
 * Gives the time until the next end of an animation, and the timers that go with the animations. Moved on by that
 * much, they are where waiting would have brought them, and in the same order. Gives nothing if other work is about.
 */
export function planSkip(
  animations: { startedAt: number; delay: number }[],
  open: Work[],
  { longestAnimation, longestSkip, longestTimer }: SkipRules,
  now: number,
): { by: number; timers: Work[] } | undefined {
  const timers = open.filter((work) => animations.some((one) => endsAnimation(work, one)));
  const [next] = [...animations, ...timers].sort((a, b) => endOf(a) - endOf(b));
  if (!next || !animations.some(({ delay }) => delay <= longestAnimation)) return undefined;
  const by = endOf(next) - now;
  const isInTheWay = (work: Work): boolean =>
    !timers.includes(work) && couldBeOvertaken(work, now + by, now, longestTimer);
  return by < SHORTEST_SKIP || by > longestSkip || open.some(isInTheWay)
    ? undefined
    : { by, timers };
}
