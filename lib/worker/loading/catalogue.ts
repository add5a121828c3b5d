import Mocha from 'mocha';
import { displayPath } from '../../base/files/display-path';
import { userFrames } from '../../base/stack';
import type { Settings } from '../../dsl/host';
import { featureAround, metadata } from '../../dsl/mocha-metadata';
import { inProject, type SuiteName } from '../../report/results';
import type { TestInfo } from '../../ipc/messages';
import type { PlannedFeature, PlannedTest } from '../../ipc/plan';
import { definitions } from './bdd';
import { maskForTitles } from './marked-secrets';

const suitesUnder = (suite: Mocha.Suite): Mocha.Suite[] => [
  suite,
  ...suite.suites.flatMap(suitesUnder),
];

export function isIsolated(test: Mocha.Test, { isolate }: Settings): boolean {
  const options = featureAround(test.parent)?.options;
  return !!options && (options.isolate ?? (options.parallel ? 'test' : isolate)) === 'test';
}

function parallelismOf(
  suites: Mocha.Suite[],
  tests: Mocha.Test[],
  settings: Settings,
): PlannedFeature['parallel'] {
  const mayGoElsewhere = (test: Mocha.Test): boolean =>
    !!(featureAround(test.parent)?.options.parallel ?? settings.parallel) &&
    !metadata.steps.has(test) &&
    (metadata.scenarios.has(test) || isIsolated(test, settings));
  if (tests.length < 2 || !tests.every(mayGoElsewhere)) return undefined;
  const hooks = suites as unknown as Record<'_beforeAll' | '_afterAll', unknown[]>[];
  return hooks.some((own) => own._beforeAll.length + own._afterAll.length > 0) ? 'shares' : 'tests';
}

const outwardsFrom = (item: Mocha.Test | Mocha.Suite): (Mocha.Test | Mocha.Suite)[] =>
  item.parent ? [item, ...outwardsFrom(item.parent)] : [];

function tagsOf(test: Mocha.Test): string[] {
  const options = outwardsFrom(test).map(
    (item) => metadata.features.get(item as Mocha.Suite)?.options ?? metadata.options.get(item),
  );
  return [...new Set(options.reverse().flatMap((given) => given?.tags ?? []))];
}

function linesOf(test: Mocha.Test, file: string): Pick<PlannedTest, 'lines' | 'suiteLines'> {
  const each = outwardsFrom(test).map((item) =>
    userFrames(definitions.get(item)?.stack)
      .filter((frame) => frame.file === file)
      .map(({ line }) => line),
  );
  const suiteLines = each.slice(1).map(([line = 0]) => line);
  return { lines: [...new Set(each.flat())], suiteLines: suiteLines.reverse() };
}

/** Remembers the tree's lists, and gives the function that puts them back. */
export function snapshotTree(suites: Mocha.Suite[]): () => void {
  const saved = suites.flatMap(suitesUnder).map((suite) => ({
    suite,
    state: {
      _afterAll: [...(suite as unknown as { _afterAll: unknown[] })._afterAll],
      tests: [...suite.tests],
      suites: [...suite.suites],
      pending: suite.pending,
    },
    skipped: suite.tests.map((test) => test.pending),
  }));
  return () => {
    for (const { suite, state, skipped } of saved) {
      Object.assign(suite, state);
      for (const [index, test] of state.tests.entries()) {
        Object.assign(test, {
          pending: skipped[index],
          state: undefined,
          err: undefined,
          timedOut: false,
        });
      }
    }
  };
}

/**
 * Names each suite and test by its position, which is the same in every worker even when titles
 * repeat or hold the time of day.
 */
export class Catalogue {
  private readonly ids = new WeakMap<Mocha.Suite | Mocha.Runnable, string>();
  private readonly tops = new Map<string, Mocha.Suite>();
  private readonly mask = maskForTitles();

  /** Keeps the ids of different env files and projects apart. */
  private readonly prefix: string;

  constructor(
    private readonly root: Mocha.Suite,
    envIndex: number,
    private readonly settings: Settings,
  ) {
    const prefix = (this.prefix = [envIndex, settings.project ?? []].flat().join('@'));
    for (const suite of suitesUnder(root)) {
      const id = suite.root ? prefix : this.idOf(suite);
      this.ids.set(suite, id);
      for (const [index, child] of suite.suites.entries()) this.ids.set(child, `${id}.${index}`);
      for (const [index, test] of suite.tests.entries()) this.ids.set(test, `${id}:${index}`);
    }
    for (const suite of root.suites) this.tops.set(this.idOf(suite), suite);
  }

  /** A suite or test that was added while the tests ran gets a `+` before its position. Hooks have no position. */
  idOf(item: Mocha.Suite | Mocha.Runnable): string {
    const original =
      (item instanceof Mocha.Test && (item as { retriedTest?(): Mocha.Test }).retriedTest?.()) ||
      item;
    const known = this.ids.get(original);
    if (known !== undefined) return known;
    const parent = item.parent ?? this.root;
    const siblings: unknown[] = item instanceof Mocha.Suite ? parent.suites : parent.tests;
    const position = siblings.indexOf(original);
    return `${this.idOf(parent)}${item instanceof Mocha.Suite ? '.' : ':'}+${position < 0 ? 'hook' : position}`;
  }

  topSuite(id: string): Mocha.Suite | undefined {
    return this.tops.get(id);
  }

  infoOf(runnable: Mocha.Runnable): TestInfo {
    const suites: SuiteName[] = [];
    for (let suite = runnable.parent; suite && !suite.root; suite = suite.parent) {
      suites.unshift({ id: this.idOf(suite), title: this.mask(suite.title) });
    }
    const kind =
      runnable instanceof Mocha.Test ? (metadata.steps.has(runnable) ? 'step' : 'test') : 'hook';
    const file = displayPath(runnable.file || runnable.parent?.file || '');
    const { project } = this.settings;
    const title = this.mask(runnable.title);
    const info = { id: this.idOf(runnable), kind, file, suites, title } as const;
    return project ? inProject(info, project) : info;
  }

  plan(findsLines = false): PlannedFeature[] {
    const { settings } = this;
    const chosen = this.chosenByOnly();
    const toFeature = (
      id: string,
      file: string,
      suites: Mocha.Suite[],
      tests: Mocha.Test[],
    ): PlannedFeature => {
      const features = suites.flatMap((suite) => metadata.features.get(suite) ?? []);
      const titled = suites.filter((suite, index) => index === 0 || metadata.features.has(suite));
      return {
        id,
        file,
        titles: titled.map((suite) => suite.title),
        dependsOn: features.flatMap(({ options, origin }) =>
          [options.dependsOn ?? []]
            .flat()
            .map((title) => ({ title, place: userFrames(origin.stack)[0] ?? { file } })),
        ),
        sequential: features.some(({ options }) => options.sequential),
        alone: features.some(({ options: { alone } }) =>
          alone === 'inbox' ? !settings.hasOwnInbox : alone,
        ),
        parallel: parallelismOf(suites, tests, settings),
        project: settings.project,
        usesBrowser: features.length > 0,
        tests: tests.map((test) => {
          const { file: _, kind, ...info } = this.infoOf(test);
          return {
            ...info,
            kind: kind as 'test' | 'step',
            chosen: chosen?.has(test) ?? true,
            skipped: !!test.isPending(),
            tags: tagsOf(test),
            standsAlone: metadata.scenarios.has(test),
            ...(findsLines ? linesOf(test, file) : { lines: [] }),
          };
        }),
      };
    };
    const loose = [...new Set(this.root.tests.map((test) => test.file ?? ''))].map((file, index) =>
      toFeature(
        `${this.prefix}/${index}`,
        file,
        [],
        this.root.tests.filter((test) => test.file === file),
      ),
    );
    const suites = this.root.suites.map((top) => {
      const all = suitesUnder(top);
      return toFeature(
        this.idOf(top),
        top.file ?? '',
        all,
        all.flatMap((suite) => suite.tests),
      );
    });
    return [...loose, ...suites];
  }

  private chosenByOnly(): Set<Mocha.Test> | undefined {
    const root = this.root as Mocha.Suite & { hasOnly(): boolean; filterOnly(): boolean };
    if (!root.hasOnly()) return undefined;
    const restore = snapshotTree([root]);
    root.filterOnly();
    const chosen = new Set(suitesUnder(root).flatMap((suite) => suite.tests));
    restore();
    // Or each pass would apply it again, to the dependencies too.
    for (const suite of suitesUnder(root))
      Object.assign(suite, { _onlyTests: [], _onlySuites: [] });
    return chosen;
  }
}
