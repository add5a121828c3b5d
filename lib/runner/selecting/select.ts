import { UsageError } from '../../base/usage-error';
import { fullTitleOf, withoutProject, type TestResult } from '../../report/results';
import { inDependencyOrder, intoUnits, resolveDependencies, type Display } from './order';
import type { PlannedFeature, PlannedTest } from '../../ipc/plan';

export const plainTag = (tag: string): string => tag.replace(/^@/, '');

export const hasTag = (test: PlannedTest, tags: string[]): boolean =>
  test.tags.some((own) => tags.some((tag) => plainTag(tag) === plainTag(own)));

/** For each line that was given, the line of the last definition at or above it. */
function definitionsAt(
  features: PlannedFeature[],
  file: string,
  lines: number[],
  display: Display,
): number[] {
  const all = features
    .filter((feature) => feature.file === file)
    .flatMap(({ tests }) => tests.flatMap((test) => test.lines));
  return lines.map((line) => {
    const found = all.reduce((best, one) => (one <= line ? Math.max(best, one) : best), 0);
    if (found > 0) return found;
    throw new UsageError(
      `No tests found: no test or feature begins at or above ${display(file)}:${line}.`,
    );
  });
}

export interface Criteria {
  /** Titles of features. */
  features?: string[];
  grep?: { text: string; pattern: RegExp };
  /** Only features in these files. */
  files?: Set<string>;
  /** Only tests with one of `tags`, and with none of `skipTags`. */
  tags?: string[];
  skipTags?: string[];
  /** For these files, only what is defined at these lines. */
  lines?: Map<string, number[]>;
  /** Only the tests with these ids. */
  ids?: Set<string>;
  /** Only this test, or hook, and what comes before it in its feature. */
  upTo?: Pick<TestResult, 'id' | 'suites'>;
}

/** A feature, with those of its tests that are to run. */
export interface SelectedFeature {
  feature: PlannedFeature;
  tests: PlannedTest[];
}

export const usesBrowser = ({ feature, tests }: SelectedFeature): boolean =>
  feature.usesBrowser && tests.some(({ skipped }) => !skipped);

/** Features that one worker runs, one after another. */
export type Unit = SelectedFeature[];

/** The chosen tests and what they need: the steps before them or, in a sequential feature, all before them but scenarios. */
export function withPredecessors(
  feature: PlannedFeature,
  isChosen: (test: PlannedTest) => boolean,
): PlannedTest[] {
  const last = feature.tests.findLastIndex(isChosen);
  return feature.tests
    .slice(0, last + 1)
    .filter(
      (test) => (feature.sequential && !test.standsAlone) || test.kind === 'step' || isChosen(test),
    );
}

export function selectUnits(
  features: PlannedFeature[],
  { features: titles, grep, files, upTo, tags, skipTags = [], lines, ids }: Criteria,
  display: Display,
): Unit[] {
  const dependencies = resolveDependencies(features, display);
  const ordered = inDependencyOrder(dependencies, display);
  const selected = new Map<PlannedFeature, PlannedTest[]>();
  const needed = new Set<PlannedFeature>();
  // Backwards, so that a feature is met after all that depend on it.
  for (const feature of ordered.toReversed()) {
    const last = feature.tests.findIndex(({ id }) => id === upTo?.id);
    const given = lines?.get(feature.file);
    const starts = given && definitionsAt(features, feature.file, given, display);
    const scenarioLines = new Set(
      starts && feature.tests.map((test) => test.standsAlone && test.lines[0]),
    );
    // The feature of a .spec file begins on the line of its first scenario.
    const isAt = (test: PlannedTest, line: number): boolean =>
      scenarioLines.has(line) ? test.lines[0] === line : test.lines.includes(line);
    const isChosen = (test: PlannedTest): boolean =>
      test.chosen &&
      (!upTo ||
        (last < 0
          ? test.suites[0]?.id === (upTo.suites[0]?.id ?? '')
          : feature.tests.indexOf(test) <= last)) &&
      (!files || files.has(feature.file)) &&
      (!tags || hasTag(test, tags)) &&
      !hasTag(test, skipTags) &&
      (!starts || starts.some((line) => isAt(test, line))) &&
      (!ids || ids.has(test.id)) &&
      (!titles ||
        withoutProject(test).suites.some(
          ({ title }) => titles.includes(title) && feature.titles.includes(title),
        )) &&
      (!grep || [test, withoutProject(test)].some((one) => grep.pattern.test(fullTitleOf(one))));
    const tests = needed.has(feature) ? feature.tests : withPredecessors(feature, isChosen);
    if (tests.length === 0 && !needed.has(feature)) continue;
    selected.set(feature, tests);
    for (const dependency of dependencies.get(feature) ?? []) needed.add(dependency);
  }
  const selections = ordered.flatMap((feature) => {
    const tests = selected.get(feature);
    return tests ? [{ feature, tests }] : [];
  });
  return intoUnits(selections, dependencies);
}
