import type { PlannedFeature } from '../../ipc/plan';
import type { SelectedFeature, Unit } from '../selecting/select';

function piecesOf({ feature, tests }: SelectedFeature, slots: number): SelectedFeature[] {
  const count = feature.parallel === 'tests' ? tests.length : Math.min(slots, tests.length);
  const startOf = (piece: number): number => Math.ceil((piece * tests.length) / count);
  return Array.from({ length: count }, (_, piece) => ({
    feature,
    tests: tests.slice(startOf(piece), startOf(piece + 1)),
  }));
}

/**
 * Takes the tests of parallel features out of a unit, as units of their own. `prepare` is called for each piece in
 * the order of a run on one worker.
 */
export function splitUnit<T>(
  unit: Unit,
  slots: number,
  prepare: (piece: SelectedFeature) => T,
): T[][] {
  const needed = new Set(
    unit.flatMap(({ feature }) => feature.dependsOn.map(({ title }) => title)),
  );
  const staysWhole = ({ parallel, sequential, dependsOn, titles }: PlannedFeature): boolean =>
    !parallel || sequential || dependsOn.length > 0 || titles.some((title) => needed.has(title));
  if (slots === 1 || unit.some(({ feature }) => feature.alone)) return [unit.map(prepare)];
  const [whole, pieces]: [T[], T[][]] = [[], []];
  for (const selected of unit) {
    if (staysWhole(selected.feature)) whole.push(prepare(selected));
    else pieces.push(...piecesOf(selected, slots).map((piece) => [prepare(piece)]));
  }
  return whole.length > 0 ? [whole, ...pieces] : pieces;
}
