import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { cacheDirectory } from '../base/files/cache-directory';
import { writeAtomically } from '../base/files/write-atomically';
import type { RunResults, TestResult } from '../report/results';
import type { Plan } from '../ipc/messages';
import { nameCovers, type TestName } from './selecting/select';

/** What earlier runs in this folder have left to the next. */
export interface LastRun {
  version: 1;
  /** The tests that failed when they were last run. */
  failed: TestName[];
  /** Milliseconds, by file. */
  times: Record<string, number>;
}

function recordFile(): string {
  const key = createHash('sha256').update(process.cwd()).digest('hex').slice(0, 32);
  return join(cacheDirectory(), 'runs', `${key}.json`);
}

export function readLastRun(): LastRun | undefined {
  try {
    const record = JSON.parse(readFileSync(recordFile(), 'utf8')) as LastRun;
    return record.version === 1 && Array.isArray(record.failed) && record.times
      ? record
      : undefined;
  } catch {
    return undefined;
  }
}

/** A hook or a step has failed all the tests of its suite, and the root's those of every file. */
function nameOf({ kind, file, suites, title }: TestResult): TestName {
  const titles = [...suites.map((suite) => suite.title), ...(kind === 'test' ? [title] : [])];
  return { file: titles.length > 0 ? resolve(file) : undefined, titles };
}

/** A failure is kept until its test runs again, or is gone. */
export function recordRun({ results, interrupted }: RunResults, plans: Plan[]): void {
  const earlier = readLastRun();
  const loaded = new Set(plans.flatMap(({ files }) => files));
  const features = plans.flatMap((plan) => plan.features);
  const exists = (name: TestName): boolean =>
    name.file && !loaded.has(name.file)
      ? existsSync(name.file)
      : features.some(({ file, tests }) =>
          tests.some((test) => test.kind === 'test' && nameCovers(name, file, test)),
        );
  const hasRun = (name: TestName): boolean =>
    results.some(
      (result) =>
        (result.state !== 'skipped' || !interrupted) &&
        nameCovers(name, resolve(result.file), result),
    );
  const times: Record<string, number> = {};
  for (const { file, duration } of results)
    times[resolve(file)] = (times[resolve(file)] ?? 0) + duration;
  const record: LastRun = {
    version: 1,
    failed: [
      ...(earlier?.failed ?? []).filter((name) => !hasRun(name) && exists(name)),
      ...results.filter(({ state }) => state === 'failed').map(nameOf),
    ],
    times: { ...earlier?.times, ...times },
  };
  try {
    writeAtomically(recordFile(), JSON.stringify(record));
  } catch {
    // A read-only home folder. --last-failed then says that it knows of no run.
  }
}
