import { displayPath } from '../base/files/display-path';
import { UsageError } from '../base/usage-error';
import type { RunResults, Shard } from './results';
import { readStored } from './stored-results';

/** Joins the shards of one suite. A missing shard is an error, since its tests may have failed. */
export function mergeShards(files: string[]): RunResults {
  const byIndex = new Map<number, RunResults & { file: string; shard: Shard }>();
  for (const file of files) {
    const run = { ...readStored(file), file: displayPath(file) } as RunResults & {
      file: string;
      shard: Shard;
    };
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
  return {
    startedAt: Math.min(...runs.map(({ startedAt }) => startedAt)),
    // The shards ran side by side.
    duration: Math.max(...runs.map(({ duration }) => duration)),
    interrupted: runs.some(({ interrupted }) => interrupted),
    results: runs.flatMap(({ results }) => results),
    resources: Object.fromEntries(runs.flatMap(({ resources = {} }) => Object.entries(resources))),
  };
}
