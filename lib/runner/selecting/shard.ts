import type { Unit } from './select';

const countTests = (unit: Unit): number =>
  unit.reduce((sum, { tests }) => sum + tests.filter(({ kind }) => kind === 'test').length, 0);

/** One shard's share: each unit, largest first, goes to the shard that has the fewest tests so far. */
export function shareOf(units: Unit[], index: number, count: number): Set<Unit> {
  const loads = Array.from({ length: Math.min(count, units.length) }, () => 0);
  const share = new Set<Unit>();
  for (const unit of units.toSorted((a, b) => countTests(b) - countTests(a))) {
    const lightest = loads.indexOf(Math.min(...loads));
    loads[lightest] = (loads[lightest] ?? 0) + Math.max(1, countTests(unit));
    if (lightest === index - 1) share.add(unit);
  }
  return share;
}
