import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, rmSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export const WORK = join(import.meta.dirname, '.work');
export const SPECFORD = join(import.meta.dirname, '../bin/specford.js');
const peer = (path) => join(import.meta.dirname, 'node_modules', path);

/** The one that Specford would use, for every tool. */
export const browser = execFileSync(process.execPath, [SPECFORD, 'install'], { encoding: 'utf8' })
  .replace(/^.*?: /, '')
  .trim();
const chromedriver = process.env.PATH.split(delimiter)
  .map((folder) => join(folder, 'chromedriver'))
  .find(existsSync);

const TOOLS = {
  specford: ({ files, workers, tests }) => ({
    args: [SPECFORD, ...files, '--reporter', 'dot', '--workers', workers, '--timeout', '300s'],
    expects: new RegExp(` ${tests} passing`),
  }),
  playwright: ({ files, workers, tests }) => ({
    args: [peer('@playwright/test/cli.js'), 'test', ...files, '--workers', workers],
    expects: new RegExp(` ${tests} passed`),
  }),
  floor: ({ tests }) => ({ args: ['run.mjs'], expects: new RegExp(`Did ${tests} jobs`) }),
  // Without a driver of its own, it would try to download one.
  ...(chromedriver && {
    webdriverio: ({ files }) => ({
      args: [
        peer('@wdio/cli/bin/wdio.js'),
        'run',
        'wdio.conf.ts',
        ...files.flatMap((file) => ['--spec', `./${file}`]),
      ],
      expects: new RegExp(`${files.length} passed, ${files.length} total`),
    }),
  }),
};

export const toolNames = Object.keys(TOOLS);

export const hasScenario = (tool, { files, jobs }) =>
  tool === 'floor' ? !!jobs : existsSync(join(WORK, tool, files[0]));

export function prepareWork() {
  rmSync(WORK, { recursive: true, force: true });
  for (const tool of toolNames) {
    cpSync(join(import.meta.dirname, tool), join(WORK, tool), { recursive: true });
    // Every tool shares out files, so a suite for two workers is two files.
    if (tool !== 'floor') cpSync(join(WORK, tool, 'todo.ts'), join(WORK, tool, 'todo-more.ts'));
  }
}

/** How to run a scenario with a tool. Each keeps its compiled files in a folder that `cold` empties. */
export function commandFor(
  tool,
  {
    files,
    workers = 1,
    tests = 1,
    elements = 0,
    cold = false,
    app = 'react',
    recycle = true,
    browserName = 'chromium',
    shared = 'none',
    jobs = {},
  },
  url,
) {
  const cache = join(WORK, 'cache', tool);
  if (cold) rmSync(cache, { recursive: true, force: true });
  const env = {
    CI: '',
    BENCH_URL: url,
    BENCH_TESTS: tests / files.length,
    BENCH_ELEMENTS: elements,
    BENCH_APP: app,
    BENCH_JOBS: JSON.stringify(jobs),
    BENCH_RECYCLE: recycle,
    BENCH_CACHE: shared,
    BENCH_BROWSER_NAME: browserName,
    BENCH_WORKERS: workers,
    BENCH_BROWSER: browser,
    BENCH_CHROMEDRIVER: chromedriver,
    ...(browserName === 'chromium' && { SPECFORD_BROWSER_PATH: browser }),
    SPECFORD_CACHE_DIR: cache,
    PWTEST_CACHE_DIR: cache,
    ...(tool === 'webdriverio' && { TSX_DISABLE_CACHE: cold ? '1' : '' }),
  };
  return { ...TOOLS[tool]({ files, workers, tests }), cwd: join(WORK, tool), env };
}
