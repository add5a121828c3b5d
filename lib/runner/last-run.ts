import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { cacheDirectory } from '../base/files/cache-directory';
import { writeAtomically } from '../base/files/write-atomically';
import { digest } from '../base/text/digest';
import type { Workspace } from '../base/workspace';
import type { RunResults, TestResult } from '../report/results';
import type { Plan, PlannedFeature, PlannedTest } from '../ipc/plan';

/** How a test or suite is stored from one run to the next, since its id changes as files are edited. */
export interface TestName {
  /** A full path. Without one, any file. */
  file?: string;
  titles: string[];
  project?: string;
}

const nameCovers = (
  name: TestName,
  file: string,
  { suites, title, project }: Pick<PlannedTest, 'suites' | 'title' | 'project'>,
): boolean =>
  (name.file ?? file) === file &&
  name.project === project &&
  name.titles.every((wanted, depth) => wanted === [...suites, { title }][depth]?.title);

/** The ids that the tests at or under these names have now. */
export const idsOf = (names: TestName[], features: PlannedFeature[]): Set<string> =>
  new Set(
    features.flatMap(({ file, tests }) =>
      tests
        .filter((test) => names.some((name) => nameCovers(name, file, test)))
        .map(({ id }) => id),
    ),
  );

/** What earlier runs in this folder have left to the next. */
export interface LastRun {
  version: 1;
  /** The tests that failed when they were last run. */
  failed: TestName[];
  /** Milliseconds, by file. */
  times: Record<string, number>;
}

const recordFile = (workspace: Workspace): string =>
  join(cacheDirectory(workspace), 'runs', `${digest(workspace.cwd, 32)}.json`);

export function readLastRun(workspace: Workspace): LastRun | undefined {
  try {
    const record = JSON.parse(readFileSync(recordFile(workspace), 'utf8')) as LastRun;
    return record.version === 1 && Array.isArray(record.failed) && record.times
      ? record
      : undefined;
  } catch {
    return undefined;
  }
}

/** A failed hook or step stands for every test of its suite, and a root hook for every test of every file. */
function nameOf({ kind, file, suites, title, project }: TestResult, cwd: string): TestName {
  const titles = [...suites.map((suite) => suite.title), ...(kind === 'test' ? [title] : [])];
  return { file: titles.length > 0 ? resolve(cwd, file) : undefined, titles, project };
}

/** A failure is kept until its test runs again, or is gone. */
export function recordRun(
  { results, interrupted }: RunResults,
  plans: Plan[],
  workspace: Workspace,
): void {
  const { cwd } = workspace;
  const earlier = readLastRun(workspace);
  const loaded = new Set(plans.flatMap(({ files }) => files));
  const features = plans.flatMap((plan) => plan.features);
  const isInOtherProject = ({ project = '' }: TestName): boolean =>
    plans.some(({ setup }) => setup.projectNames.includes(project)) &&
    !plans.some(({ setup }) => setup.project?.name === project);
  const exists = (name: TestName): boolean =>
    (name.file && !loaded.has(name.file)) || isInOtherProject(name)
      ? existsSync(name.file ?? cwd)
      : features.some(({ file, tests }) =>
          tests.some((test) => test.kind === 'test' && nameCovers(name, file, test)),
        );
  const hasRun = (name: TestName): boolean =>
    results.some(
      (result) =>
        (result.state !== 'skipped' || !interrupted) &&
        nameCovers(name, resolve(cwd, result.file), result),
    );
  const times: Record<string, number> = {};
  for (const { file, duration } of results)
    times[resolve(cwd, file)] = (times[resolve(cwd, file)] ?? 0) + duration;
  const record: LastRun = {
    version: 1,
    failed: [
      ...(earlier?.failed ?? []).filter((name) => !hasRun(name) && exists(name)),
      ...results.filter(({ state }) => state === 'failed').map((result) => nameOf(result, cwd)),
    ],
    times: { ...earlier?.times, ...times },
  };
  try {
    writeAtomically(recordFile(workspace), JSON.stringify(record));
  } catch {
    // A read-only home folder. --last-failed then says that it knows of no run.
  }
}
