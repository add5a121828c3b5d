import { readText } from '../base/files/read-text';
import type { TestResult } from '../report/results';
import type { PlannedFeature, PlannedTest } from '../ipc/plan';
import type { Feature, Result, Section, Test } from './model';
import { sectionsOf } from './sections';
import { Slugs } from './slugs';

export interface Run {
  results: TestResult[];
  describe(result: TestResult): Result;
}

/** A feature's page, with the plan of each of its tests that has one. */
export interface Described {
  feature: Feature;
  file: string;
  plans: Map<Test, PlannedTest>;
}

const startOf = ({ tests }: PlannedFeature): number => tests[0]?.lines.at(-1) ?? 1;

/** In a file of several features, each has the sections from its own start to the next one's. The first has those above it too. */
function shareOf(
  sections: Section[],
  planned: PlannedFeature,
  siblings: PlannedFeature[],
): Section[] {
  const indexOf = (line: number): number =>
    Math.max(
      0,
      sections.findLastIndex((section) => section.line <= line),
    );
  const [own, all] = [indexOf(startOf(planned)), siblings.map((one) => indexOf(startOf(one)))];
  const later = all.filter((index) => index > own);
  return sections.slice(own === Math.min(...all) ? 0 : own, Math.min(...later));
}

function testsOf(
  planned: PlannedFeature,
  page: string,
  run: Run | undefined,
): Map<Test, PlannedTest | undefined> {
  const anchors = new Slugs();
  const byId = new Map(planned.tests.map((test) => [test.id, test]));
  const results = (run?.results ?? []).filter(
    ({ id, suites }) => byId.has(id) || suites[0]?.id === planned.id,
  );
  const outcomes = new Map(results.map((result) => [result.id, result]));
  // A step shows only if it fails. Hooks, and the tests of some formats, are known only from the run.
  const all = [
    ...planned.tests.filter(({ kind, id }) => kind === 'test' || outcomes.get(id)?.error),
    ...results.filter(({ id }) => !byId.has(id)),
  ];
  const notRun: Result = { state: 'skipped', duration: 0, pictures: [] };
  return new Map(
    all.map(({ id, title, suites }) => {
      const [plan, outcome] = [byId.get(id), outcomes.get(id)];
      const test: Test = {
        title,
        groups: suites.slice(1).map((suite) => suite.title),
        line: plan?.lines[0],
        tags: plan?.tags ?? [],
        address: `${page}#test-${anchors.from(title)}`,
        result: run && (outcome ? run.describe(outcome) : notRun),
      };
      return [test, plan];
    }),
  );
}

/** `mask` hides the passwords that the run has used. */
export function describeFeatures(
  all: PlannedFeature[],
  run: Run | undefined,
  mask: (text: string) => string,
  display: (file: string) => string,
): Described[] {
  const pages = new Slugs('index', 'reference');
  const planned = all.filter(({ tests }) => tests.length > 0);
  return [...new Set(planned.map(({ file }) => file))].flatMap((file) => {
    const siblings = planned.filter((one) => one.file === file);
    // In a .spec file an observation ends its test, where a scenario or a line of code begins one.
    const offset = /\.spec$/i.test(file) ? 1 : 0;
    const starts = siblings.flatMap((one) => [
      ...(offset ? [] : [startOf(one)]),
      ...one.tests.flatMap(({ kind, lines, standsAlone }) =>
        kind === 'test' ? lines.slice(0, 1).map((line) => line + (standsAlone ? 0 : offset)) : [],
      ),
    ]);
    const sections = sectionsOf(file, readText(file), starts).map((section) => ({
      ...section,
      prose: mask(section.prose),
      code: mask(section.code),
    }));
    return siblings.map((one) => {
      const title = one.titles[0] ?? display(file);
      const page = `${pages.from(title)}.html`;
      const tests = testsOf(one, page, run);
      return {
        feature: {
          title,
          file: display(file),
          page,
          sections: shareOf(sections, one, siblings),
          tests: [...tests.keys()],
        },
        file,
        plans: new Map([...tests].flatMap(([test, plan]) => (plan ? [[test, plan]] : []))),
      };
    });
  });
}
