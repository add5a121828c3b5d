import { resolve } from 'node:path';
import { UsageError } from '../../base/usage-error';
import { currentWorkspace } from '../../base/workspace';
import { expand } from '../../runner/find-files';
import { readLastRun } from '../../runner/last-run';
import type { Runner } from '../../runner/runner';
import { DEFAULT_RESULTS } from '../flags';
import { reportError } from '../reporters/choices';
import { loadForReports, runnerOptionsFor, selectionFor, type SuiteRequest } from '../run-suite';
import { withRunner, type Printer } from '../with-runner';
import { affectedBy, besideFixtures, isFixture } from './affected';
import { FileWatcher } from './file-watcher';
import { listenForKeys } from '../terminal/keys';

const KEYS = 'Press a to run all tests, f for the failed ones, r to restart the app, q to stop.';
const UNWATCHED =
  "The app's source is not watched, so its server may be out of date. Name it in config.watch or --watch-path.\n";

interface Watching {
  request: SuiteRequest;
  paths: string[];
  /** The app's source. */
  sources: string[];
  signal: AbortSignal;
}

export const watch = (watching: Watching): Promise<number> =>
  withRunner({ ...runnerOptionsFor(watching.request), staysWarm: true }, (runner, printer) =>
    runOnEachChange(runner, printer, watching),
  );

async function runOnEachChange(
  runner: Runner,
  printer: Printer,
  { request, paths, sources, signal }: Watching,
): Promise<number> {
  const workspace = currentWorkspace();
  let startsApp = false;
  let wake = (): void => {};
  let isDirty: boolean;
  let isOver = false;
  /** What the next round is to run, if not just what has changed. */
  let asked: 'all' | 'failed' | undefined = 'all';
  const noteChange = (): void => ((isDirty = true), wake());
  const folders = paths.map((path) => expand(workspace.cwd, path).folder);
  const watcher = new FileWatcher(folders, resolve(request.results ?? DEFAULT_RESULTS), noteChange);
  const stopListening = listenForKeys((key) => {
    if (!'afrq'.includes(key)) return;
    if (key === 'a' || key === 'f') asked = key === 'a' ? 'all' : 'failed';
    watcher.isAppChanged ||= key === 'r';
    isOver ||= key === 'q';
    noteChange();
  });
  signal.addEventListener('abort', () => wake());
  await Promise.all([watcher.ready, watcher.addSources(sources.map((path) => resolve(path)))]);

  const round = async (): Promise<void> => {
    const [before, changed] = [runner.dependencies, new Set(watcher.files)];
    const unclaimed = (file: string): boolean => isFixture(file) && !watcher.known.has(file);
    const { suite, run } = await loadForReports(runner, printer, request).finally(() =>
      watcher.addLoaded(Object.keys(runner.dependencies)),
    );
    startsApp = suite.plans.some(({ setup }) => setup.servers.some((one) => 'command' in one));
    await watcher.addSources(suite.plans.flatMap(({ setup }) => setup.watch));
    for (const file of changed) watcher.files.delete(file);
    const wanted = watcher.isAppChanged ? 'all' : asked;
    asked = undefined;
    if (watcher.isAppChanged) {
      watcher.isAppChanged = false;
      await runner.stopServices();
    }
    const groups = runner.findFiles();
    const files = new Set([
      ...affectedBy(changed, before, groups),
      ...affectedBy(changed, runner.dependencies, groups),
      ...besideFixtures([...changed].filter(unclaimed), groups),
    ]);
    const failed = wanted === 'failed' ? (readLastRun(workspace)?.failed ?? []) : request.failed;
    if (failed?.length === 0) return void process.stderr.write('No test has failed.\n');
    const isAffected = suite.features.some(
      ({ file, tests }) => files.has(file) && tests.length > 0,
    );
    if (!wanted && !isAffected) return;
    await run({
      ...selectionFor({ ...request, failed }, suite),
      files: wanted ? undefined : files,
    }).catch((error: unknown) => {
      // What was asked for is still to be done, once the app starts.
      if (wanted === 'all') asked ??= wanted;
      throw error;
    });
  };
  try {
    for (let isFirst = true; !signal.aborted && !isOver; isFirst = false) {
      isDirty = false;
      await round().catch(async (error: unknown) => {
        if (!(error instanceof UsageError)) throw error;
        if (signal.aborted) return;
        process.stderr.write(`${error.message}\n`);
        await reportError(request.report, error);
      });
      if (signal.aborted) break;
      if (isFirst && startsApp && !watcher.watchesApp) process.stderr.write(UNWATCHED);
      process.stderr.write(`Watching for changes. ${KEYS}\n`);
      if (!isDirty) await new Promise<void>((resume) => (wake = resume));
    }
  } finally {
    stopListening();
    await watcher.close();
  }
  return 0;
}
