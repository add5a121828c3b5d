import { groupBy } from '../../base/group-by';
import { FileMistakes } from '../../base/files/mistakes';
import { didYouMean } from '../../base/text/nearest';
import type { PlannedFeature } from '../../ipc/plan';

/** Writes a full path as the user would type it. */
export type Display = (file: string) => string;
export type DependencyMap = Map<PlannedFeature, PlannedFeature[]>;

export function resolveDependencies(features: PlannedFeature[], display: Display): DependencyMap {
  const byTitle = new Map<string, PlannedFeature[]>();
  for (const feature of features) {
    for (const title of feature.titles)
      byTitle.set(title, [...(byTitle.get(title) ?? []), feature]);
  }
  return new Map(
    features.map((feature) => [
      feature,
      feature.dependsOn.flatMap(({ title, place }) => {
        const found = byTitle.get(title);
        // Features nested in one suite run in the order they are written.
        if (found) return found.filter((other) => other !== feature || feature.titles.length === 1);
        const advice = didYouMean(title, [...byTitle.keys()]) || ' Is its file among those given?';
        const message = `"${feature.titles[0]}" depends on "${title}", but no feature has that title.${advice}`;
        throw new FileMistakes([{ ...place, message }], display);
      }),
    ]),
  );
}

/** The features in their own order, except that each comes after those it depends on. */
export function inDependencyOrder(dependencies: DependencyMap, display: Display): PlannedFeature[] {
  const ordered = new Set<PlannedFeature>();
  const place = (feature: PlannedFeature, path: PlannedFeature[]): void => {
    if (ordered.has(feature)) return;
    if (path.includes(feature)) {
      const cycle = [...path.slice(path.indexOf(feature)), feature].map(
        ({ titles }) => `"${titles[0]}"`,
      );
      const message = `These features depend on each other in a cycle: ${cycle.join(' → ')}.`;
      throw new FileMistakes([{ ...feature.dependsOn[0]?.place, message }], display);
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
  return [...groupBy(items, ({ feature }) => leaderOf(feature.file)).values()];
}
