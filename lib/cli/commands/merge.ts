import { existsSync, realpathSync, statSync } from 'node:fs';
import { globSync } from 'glob';
import { asGlob } from '../../base/system/as-glob';
import { UsageError } from '../../base/usage-error';
import { mergeShards } from '../../report/merge-shards';
import { Reports } from '../reporters/reports';
import { hasFailed } from '../../report/results';
import { readTimings, timingsOf, writeTimings } from '../../report/timings';
import { asText, valued } from '../../options/flag';
import { defineCommand } from '../command';
import { DEFAULT_RESULTS, REPORT_FLAGS, resultsFolderAt, toReportOptions } from '../flags';

function shardFilesAt(path: string): string[] {
  const matches = statSync(path, { throwIfNoEntry: false }) ? [path] : globSync(asGlob(path));
  const files = matches.flatMap((match) =>
    statSync(match).isDirectory()
      ? globSync('**/shard-*-of-*.json', { cwd: match, absolute: true })
      : [match],
  );
  if (files.length === 0) throw new UsageError(`There are no shard results at ${path}.`);
  return files.map((file) => realpathSync(file));
}

export const merge = defineCommand(
  'specford merge [files or folders]\n\nJoins the results of shards into one report. The default folder is specford-results.',
  {
    ...REPORT_FLAGS,
    timings: valued('file', asText, {
      help: "Write each file's time there, for the shards' --timings",
    }),
  },
  async ({ values, paths }) => {
    const results = values.results ?? DEFAULT_RESULTS;
    const run = mergeShards([
      ...new Set((paths.length > 0 ? paths : [results]).flatMap(shardFilesAt)),
    ]);
    const earlier = values.timings && existsSync(values.timings) ? readTimings(values.timings) : {};
    const reports = new Reports(toReportOptions(values), resultsFolderAt(results));
    reports.start(run.results.filter(({ kind }) => kind === 'test'));
    for (const result of run.results) reports.result(result);
    await reports.end(run);
    // A run of some files, or half a run, must not wipe out what is known of the others.
    if (values.timings && !run.interrupted)
      writeTimings(values.timings, { ...earlier, ...timingsOf(run) });
    return hasFailed(run) ? 1 : 0;
  },
);
