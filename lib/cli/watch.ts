import { existsSync } from 'node:fs';
import { dirname, resolve, sep } from 'node:path';
import { watch as watchFiles } from 'chokidar';
import { UsageError } from '../base/usage-error';
import { TEST_EXTENSIONS, hasExtension } from '../loader/extensions';
import { expand, type Group } from '../runner/find-files';
import type { Dependencies } from '../runner/protocol';
import { DEFAULT_RESULTS } from './flags';
import { loadSuite, openSession, type SuiteRequest } from './run-suite';

/** An editor may save a file in several writes. */
const QUIET_TIME = 30;

/** The files that changed, and all that need one of them, however indirectly. */
function affectedBy(
  changed: Set<string>,
  dependencies: Dependencies,
  groups: Group[],
): Set<string> {
  const affected = new Set(changed);
  for (const file of affected) {
    for (const [other, needs] of Object.entries(dependencies))
      if (needs.includes(file)) affected.add(other);
    for (const { envFile, files } of groups)
      if (envFile === file) for (const test of files) affected.add(test);
  }
  return affected;
}

export async function watch(request: SuiteRequest, paths: string[]): Promise<number> {
  const { signal } = request;
  const results = resolve(request.results ?? DEFAULT_RESULTS);
  const watcher = watchFiles(
    paths.map((path) => expand(path).folder),
    {
      ignoreInitial: true,
      atomic: false,
      ignored: (path) => path === results || /[\\/](node_modules|\.git)$/.test(path),
    },
  );
  const session = openSession(request, true);
  /** Changes since the last run that got as far as its tests. */
  const changed = new Set<string>();
  let wake = (): void => {};
  let timer: NodeJS.Timeout | undefined;
  let isDirty: boolean;
  let known = new Set<string>();
  watcher.on('all', (_, file) => {
    // Tests write files too, and those must not set off another run.
    if (
      !known.has(file) &&
      !hasExtension(file, TEST_EXTENSIONS) &&
      !file.includes(`${sep}fixtures${sep}`)
    )
      return;
    changed.add(file);
    clearTimeout(timer);
    timer = setTimeout(() => ((isDirty = true), wake()), QUIET_TIME);
  });
  signal.addEventListener('abort', () => wake());
  await new Promise<void>((ready) => watcher.once('ready', () => ready()));

  let hasRun = false;
  const round = async (): Promise<void> => {
    const [before, changes] = [session.dependencies, new Set(changed)];
    const { run } = await loadSuite(session, request).finally(() => {
      const files = Object.keys(session.dependencies);
      watcher.add(files.filter((file) => !known.has(file) && existsSync(file)));
      known = new Set([...known, ...files]);
    });
    for (const file of changes) changed.delete(file);
    const groups = request.findGroups();
    // A fixture that a test opens by itself is in nobody's imports, so it concerns all beside it.
    const unclaimed = [...changes].filter(
      (file) => !known.has(file) && file.includes(`${sep}fixtures${sep}`),
    );
    const homes = unclaimed.map(
      (file) => dirname(file.slice(0, file.lastIndexOf(`${sep}fixtures${sep}`) + 2)) + sep,
    );
    const files = new Set([
      ...affectedBy(changes, before, groups),
      ...affectedBy(changes, session.dependencies, groups),
      ...groups
        .flatMap((group) => group.files)
        .filter((file) => homes.some((home) => file.startsWith(home))),
    ]);
    const options = hasRun ? { ...request.options, files } : request.options;
    if (hasRun && !session.hasTestsIn(files)) return;
    await run(options);
    hasRun = true;
  };
  try {
    while (!signal.aborted) {
      isDirty = false;
      await round().catch((error: unknown) => {
        if (!(error instanceof UsageError)) throw error;
        if (!signal.aborted) process.stderr.write(`${error.message}\n`);
      });
      if (signal.aborted) break;
      process.stderr.write('Watching for changes. Press Ctrl-C to stop.\n');
      if (!isDirty) await new Promise<void>((resume) => (wake = resume));
    }
  } finally {
    await Promise.all([watcher.close(), session.close()]);
  }
  return 0;
}
