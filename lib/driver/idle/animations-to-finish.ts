import type { PlacedWork } from './awaited-work';

/** A library adds a few milliseconds to the timer that stands in for `transitionend`. */
const SAME_LENGTH = 20;
/** An animation starts with the next frame, which a busy page draws late. */
const SAME_START = 100;

const endsAnimation = (timer: PlacedWork, animation: PlacedWork): boolean =>
  timer.name === 'setTimeout' &&
  Math.abs((timer.delay ?? 0) - (animation.delay ?? 0)) <= SAME_LENGTH &&
  Math.abs(timer.startedAt - animation.startedAt) <= SAME_START;

const endOf = ({ startedAt, delay = 0 }: PlacedWork): number => startedAt + delay;

/**
 * Where a wait is only for animations, and for timers that begin and end with one, those may end now:
 * the page gets to the state that was being waited for, and no other work is overtaken. Gives their
 * ids, in the order in which they would have ended.
 */
export function animationsToFinish(
  awaited: PlacedWork[],
  open: PlacedWork[],
): { animations: number[]; timers: number[] } | undefined {
  if (awaited.length === 0 || awaited.some(({ realm }) => realm !== 'page')) return undefined;
  const timers = awaited.filter(({ kind }) => kind !== 'animation');
  const running = open.filter(({ kind, realm }) => kind === 'animation' && realm === 'page');
  if (!timers.every((timer) => running.some((one) => endsAnimation(timer, one)))) return undefined;
  const animations = running.filter(
    (one) => awaited.includes(one) || timers.some((timer) => endsAnimation(timer, one)),
  );
  const idsOf = (list: PlacedWork[]): number[] => [
    ...new Set(list.toSorted((a, b) => endOf(a) - endOf(b)).flatMap(({ id }) => id ?? [])),
  ];
  return { animations: idsOf(animations), timers: idsOf(timers) };
}
