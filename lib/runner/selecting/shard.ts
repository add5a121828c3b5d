import { timingKey, type Timings } from '../../report/timings';
import type { Display } from './order';
import type { Unit } from './select';

const sum = (numbers: number[]): number => numbers.reduce((total, one) => total + one, 0);

const countTests = (unit: Unit): number =>
  sum(unit.map(({ tests }) => tests.filter(({ kind }) => kind === 'test').length));

/** How long each unit takes. One with a file that has no time yet is reckoned by the others' time for a test. */
export function weighByTime(
  units: Unit[],
  timings: Timings,
  display: Display,
): (unit: Unit) => number {
  const timeOf = (unit: Unit): number => {
    const keys = new Set(
      unit.map(({ feature }) => timingKey(display(feature.file), feature.project)),
    );
    return sum([...keys].map((key) => timings[key] ?? NaN));
  };
  const known = units.filter((unit) => !Number.isNaN(timeOf(unit)));
  const timeOfATest = sum(known.map(timeOf)) / Math.max(1, sum(known.map(countTests))) || 1;
  const weights = new Map(known.map((unit) => [unit, timeOf(unit)]));
  return (unit) => weights.get(unit) ?? countTests(unit) * timeOfATest;
}

/** One shard's share: each unit, heaviest first, goes to the shard that has the least so far. */
export function shareOf(
  units: Unit[],
  index: number,
  count: number,
  weigh = countTests,
): Set<Unit> {
  const loads = Array.from({ length: Math.min(count, units.length) }, () => 0);
  const share = new Set<Unit>();
  for (const unit of units.toSorted((a, b) => weigh(b) - weigh(a))) {
    const lightest = loads.indexOf(Math.min(...loads));
    loads[lightest] = (loads[lightest] ?? 0) + Math.max(1, weigh(unit));
    if (lightest === index - 1) share.add(unit);
  }
  return share;
}
