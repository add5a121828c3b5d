import type { PlannedFeature } from '../../ipc/plan';

interface Work {
  unit: { feature: Pick<PlannedFeature, 'file' | 'alone'> }[];
}

/** So that no worker begins a long file as the others end. A file with no time yet may be long. */
function longestFirst<T extends Work>(all: T[], times: Record<string, number>): T[] {
  const timeOf = ({ unit }: T): number =>
    [...new Set(unit.map(({ feature }) => feature.file))].reduce(
      (sum, file) => sum + (times[file] ?? Number.MAX_SAFE_INTEGER),
      0,
    );
  return all
    .map((work) => ({ work, time: Math.min(timeOf(work), Number.MAX_SAFE_INTEGER) }))
    .sort((a, b) => b.time - a.time)
    .map(({ work }) => work);
}

/**
 * Plans the order of work. All the work of a stage shares the slots, and a stage begins when the one before
 * it has ended. `times` has the milliseconds that each file last took.
 */
export function intoStages<T extends Work>(
  all: T[],
  { slots, bail, times = {} }: { slots: number; bail: boolean; times?: Record<string, number> },
): T[][] {
  if (slots === 1) return [all];
  // With --bail a failure cuts off what follows it in the report, so the work keeps that order.
  const queue = bail ? all : longestFirst(all, times);
  const isAlone = ({ unit }: T): boolean => unit.some(({ feature }) => feature.alone);
  return [queue.filter((work) => !isAlone(work)), ...queue.filter(isAlone).map((work) => [work])];
}
