import { didYouMean } from '../../base/text/nearest';
import { UsageError } from '../../base/usage-error';
import type { PlannedFeature } from '../../ipc/messages';

export type DependencyMap = Map<PlannedFeature, PlannedFeature[]>;

export function resolveDependencies(features: PlannedFeature[]): DependencyMap {
  const byTitle = new Map<string, PlannedFeature[]>();
  for (const feature of features) {
    for (const title of feature.titles)
      byTitle.set(title, [...(byTitle.get(title) ?? []), feature]);
  }
  return new Map(
    features.map((feature) => [
      feature,
      feature.dependsOn.flatMap(({ title, where }) => {
        const found = byTitle.get(title);
        // Features nested in one suite run in the order they are written.
        if (found) return found.filter((other) => other !== feature || feature.titles.length === 1);
        const advice = didYouMean(title, [...byTitle.keys()]) || ' Is its file among those given?';
        throw new UsageError(
          `${where}: "${feature.titles[0]}" depends on "${title}", but no feature has that title.${advice}`,
        );
      }),
    ]),
  );
}

/** The features in their own order, except that each comes after those it depends on. */
export function inDependencyOrder(dependencies: DependencyMap): PlannedFeature[] {
  const ordered = new Set<PlannedFeature>();
  const place = (feature: PlannedFeature, path: PlannedFeature[]): void => {
    if (ordered.has(feature)) return;
    if (path.includes(feature)) {
      const cycle = [...path.slice(path.indexOf(feature)), feature].map(
        ({ titles }) => `"${titles[0]}"`,
      );
      throw new UsageError(
        `${feature.dependsOn[0]?.where}: These features depend on each other in a cycle: ${cycle.join(' → ')}.`,
      );
    }
    for (const needed of dependencies.get(feature) ?? []) place(needed, [...path, feature]);
    ordered.add(feature);
  };
  for (const feature of dependencies.keys()) place(feature, []);
  return [...ordered];
}

/** Groups that one worker runs from start to end: a file, with those that `dependsOn` ties to it. */
export function intoUnits<T extends { feature: PlannedFeature }>(
  items: T[],
  dependencies: DependencyMap,
): T[][] {
  const joined = new Map<string, string>();
  const leaderOf = (file: string): string =>
    joined.has(file) ? leaderOf(joined.get(file) as string) : file;
  for (const { feature } of items) {
    for (const needed of dependencies.get(feature) ?? []) {
      const [own, other] = [leaderOf(feature.file), leaderOf(needed.file)];
      if (own !== other) joined.set(own, other);
    }
  }
  const units = new Map<string, T[]>();
  for (const item of items) {
    const leader = leaderOf(item.feature.file);
    if (!units.get(leader)?.push(item)) units.set(leader, [item]);
  }
  return [...units.values()];
}

/** So that no worker begins a long file as the others end. One that has no time yet may be long. */
export function longestFirst<T extends { features: { selection: { feature: PlannedFeature } }[] }>(
  units: T[],
  times: Record<string, number> = {},
): T[] {
  const timeOf = ({ features }: T): number =>
    [...new Set(features.map(({ selection }) => selection.feature.file))].reduce(
      (sum, file) => sum + (times[file] ?? Number.MAX_SAFE_INTEGER),
      0,
    );
  return units
    .map((unit) => ({ unit, time: Math.min(timeOf(unit), Number.MAX_SAFE_INTEGER) }))
    .sort((a, b) => b.time - a.time)
    .map(({ unit }) => unit);
}
