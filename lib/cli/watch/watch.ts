import { resolve } from 'node:path';
import { UsageError } from '../../base/usage-error';
import { expand } from '../../runner/find-files';
import { readLastRun } from '../../runner/last-run';
import { DEFAULT_RESULTS } from '../flags';
import { loadSuite, openSession, type SuiteRequest } from '../run-suite';
import { affectedBy, besideFixtures, isFixture } from './affected';
import { Changes } from './file-watcher';
import { listenForKeys } from '../terminal/keys';

const KEYS = 'Press a to run all tests, f for the failed ones, r to restart the app, q to stop.';
const UNWATCHED =
  "The app's source is not watched, so its server may be out of date. Name it in config.watch or --watch-path.\n";

export async function watch(
  request: SuiteRequest,
  paths: string[],
  sources: string[],
): Promise<number> {
  const { signal } = request;
  let wake = (): void => {};
  let isDirty: boolean;
  let isOver = false;
  /** What the next round is to run, if not just what has changed. */
  let asked: 'all' | 'failed' | undefined = 'all';
  const stir = (): void => ((isDirty = true), wake());
  const folders = paths.map((path) => expand(path).folder);
  const changes = new Changes(folders, resolve(request.results ?? DEFAULT_RESULTS), stir);
  const session = openSession(request, true);
  const stopListening = listenForKeys((key) => {
    if (!'afrq'.includes(key)) return;
    if (key === 'a' || key === 'f') asked = key === 'a' ? 'all' : 'failed';
    changes.isAppChanged ||= key === 'r';
    isOver ||= key === 'q';
    stir();
  });
  signal.addEventListener('abort', () => wake());
  await Promise.all([changes.ready, changes.addSources(sources.map((path) => resolve(path)))]);

  const round = async (): Promise<void> => {
    const [before, changed] = [session.dependencies, new Set(changes.files)];
    const unclaimed = (file: string): boolean => isFixture(file) && !changes.known.has(file);
    const { run } = await loadSuite(session, request).finally(() =>
      changes.addLoaded(Object.keys(session.dependencies)),
    );
    await changes.addSources(session.plans.flatMap(({ setup }) => setup.watch));
    for (const file of changed) changes.files.delete(file);
    const wanted = changes.isAppChanged ? 'all' : asked;
    asked = undefined;
    if (changes.isAppChanged) {
      changes.isAppChanged = false;
      await session.stopServices();
    }
    const groups = request.findGroups();
    const files = new Set([
      ...affectedBy(changed, before, groups),
      ...affectedBy(changed, session.dependencies, groups),
      ...besideFixtures([...changed].filter(unclaimed), groups),
    ]);
    const names = wanted === 'failed' ? (readLastRun()?.failed ?? []) : request.options.names;
    if (names?.length === 0) return void process.stderr.write('No test has failed.\n');
    if (!wanted && !session.hasTestsIn(files)) return;
    await run({ ...request.options, names, files: wanted ? undefined : files }).catch(
      (error: unknown) => {
        // What was asked for is still to be done, once the app starts.
        if (wanted === 'all') asked ??= wanted;
        throw error;
      },
    );
  };
  try {
    for (let isFirst = true; !signal.aborted && !isOver; isFirst = false) {
      isDirty = false;
      await round().catch((error: unknown) => {
        if (!(error instanceof UsageError)) throw error;
        if (!signal.aborted) process.stderr.write(`${error.message}\n`);
      });
      if (signal.aborted) break;
      const hasCommand = session.plans.some(({ setup }) =>
        setup.servers.some((one) => 'command' in one),
      );
      if (isFirst && hasCommand && !changes.watchesApp) process.stderr.write(UNWATCHED);
      process.stderr.write(`Watching for changes. ${KEYS}\n`);
      if (!isDirty) await new Promise<void>((resume) => (wake = resume));
    }
  } finally {
    stopListening();
    await Promise.all([changes.close(), session.close()]);
  }
  return 0;
}
