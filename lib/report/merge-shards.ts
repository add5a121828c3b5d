import { displayPath } from '../base/files/display-path';
import { countOf } from '../base/text/count-of';
import { UsageError } from '../base/usage-error';
import type { Resources, StoredResource } from './evidence/resources';
import { fullTitleOf, hasFailed, type RunResults, type Shard } from './results';
import { readStored } from './stored-results';
import { addTime, timingsOf, type Timings } from './timings';

type ShardRun = RunResults & { file: string; shard: Shard };

const ADVICE = 'The shards were divided in different ways. Give each the same --timings file.';

/** Throws unless each test of the suite was run by exactly one shard. */
function assertEachRanOnce(runs: ShardRun[]): void {
  const runners = new Map<string, ShardRun>();
  for (const run of runs) {
    const results = new Map(run.results.map((result) => [result.id, result]));
    const ran = run.results.flatMap(({ id, kind }) => (kind === 'test' ? id : []));
    for (const id of run.shard.tests ?? ran) {
      const [result, other] = [results.get(id), runners.get(id)];
      const name = result ? `"${fullTitleOf(result)}"` : `The test at ${id}`;
      if (other && other !== run)
        throw new UsageError(`${name} is in both ${other.file} and ${run.file}. ${ADVICE}`);
      // A shard that bailed or was interrupted fails the merged run as it is.
      if (!result && !hasFailed(run))
        throw new UsageError(`${run.file} is damaged: it has no result for the test at ${id}.`);
      runners.set(id, run);
    }
  }
  const lost = Math.max(...runs.map(({ shard }) => shard.total ?? 0)) - runners.size;
  if (lost > 0)
    throw new UsageError(`No shard ran ${countOf(lost, 'test')} of the suite. ${ADVICE}`);
}

const joined = (all: Resources[]): Resources => ({
  size: all.reduce((sum, { size }) => sum + size, 0),
  read: (reference) =>
    all.reduce<StoredResource | undefined>((found, one) => found ?? one.read(reference), undefined),
});

/** Joins the shards of one suite. A missing shard is an error, since its tests may have failed. */
export function mergeShards(files: string[]): RunResults {
  const byIndex = new Map<number, ShardRun>();
  for (const file of files) {
    const run = { ...readStored(file), file: displayPath(file) } as ShardRun;
    const [first] = byIndex.values();
    if (first && (first.shard.count !== run.shard.count || first.shard.suite !== run.shard.suite)) {
      throw new UsageError(
        `${first.file} and ${run.file} are not shards of the same run: their tests or their number differ.`,
      );
    }
    const twin = byIndex.get(run.shard.index);
    if (twin)
      throw new UsageError(`${twin.file} and ${run.file} are both shard ${run.shard.index}.`);
    byIndex.set(run.shard.index, run);
  }
  const runs = [...byIndex.values()].sort((a, b) => a.shard.index - b.shard.index);
  const count = runs[0]?.shard.count ?? 0;
  const missing = Array.from({ length: count }, (_, index) => index + 1).filter(
    (index) => !byIndex.has(index),
  );
  if (missing.length > 0)
    throw new UsageError(
      `The results of shard ${missing.map((index) => `${index}/${count}`).join(', ')} are missing.`,
    );
  assertEachRanOnce(runs);
  const [covered, uncovered] = [
    runs.find((run) => run.coverage),
    runs.find((run) => !run.coverage),
  ];
  if (covered && uncovered)
    throw new UsageError(`${covered.file} was run with --coverage, and ${uncovered.file} without.`);
  const timings: Timings = {};
  for (const [key, time] of runs.flatMap((run) => Object.entries(timingsOf(run))))
    addTime(timings, key, time);
  return {
    timings,
    coverage: covered && runs.flatMap(({ coverage }) => coverage ?? []),
    startedAt: Math.min(...runs.map(({ startedAt }) => startedAt)),
    // The shards ran side by side.
    duration: Math.max(...runs.map(({ duration }) => duration)),
    interrupted: runs.some(({ interrupted }) => interrupted),
    results: runs.flatMap(({ results }) => results),
    resources: joined(runs.flatMap(({ resources }) => resources ?? [])),
  };
}
