import { endOf, endsAnimation } from '../../base/observing/ends-animation';
import type { PlacedWork } from './awaited-work';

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
