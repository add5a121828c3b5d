import { isCi } from '../../base/is-ci';
import { escapeRegExp } from '../../base/text/escape-regexp';
import { UsageError } from '../../base/usage-error';
import { currentWorkspace } from '../../base/workspace';
import { flagsFor } from '../../options/run-options';
import { readTimings } from '../../report/timings';
import { linesIn } from '../../runner/find-files';
import { readLastRun } from '../../runner/last-run';
import { asCount, asList, asText, asWords, toggle, valued, type Flag } from '../../options/flag';
import { defineCommand } from '../command';
import {
  ENV_FLAGS,
  PACE_FLAGS,
  REPORT_FLAGS,
  TEST_FLAGS,
  toFlags,
  toReportOptions,
  toTestPaths,
} from '../flags';
import { wantsHtml } from '../reporters/choices';
import { runSuite, type SuiteRequest } from '../run-suite';
import { VERSION } from '../version';

const USAGE = `specford [paths or globs] [flags]

Runs feature files, .spec files and .feature.md files. The default path is features/, specs/ or spec/.
A file with a line, as in features/cart.ts:14, runs the test that is there.

Other commands, each with its own --help:
  specford init       Start a project here
  specford install    Fetch a browser ahead of time
  specford record     Write a test by doing it in a window
  specford repl       Try lines on a page, and save those that work
  specford check      Find mistakes without a browser
  specford format     Tidy .spec files
  specford compile    Turn .spec files into TypeScript
  specford docs       Write a site that shows what the tests prove
  specford merge      Join the results of shards
  specford baselines  List unused screenshot baselines, or accept changed ones
  specford monitor    Run checks on a schedule, with a status page
  specford lsp        Serve .spec files to an editor
  specford mcp        Let a coding agent try pages, and write and run tests
  specford lotte      Run Lotte suites
  specford wru        Run wru unit tests in a page`;

/** As in Mocha, a RegExp with or without slashes. Its plain text matches too, brackets and all. */
function asGrep(text: string): { text: string; pattern: RegExp } {
  const [, source = text, flags = ''] = /^\/(.+)\/([imsu]*)$/s.exec(text) ?? [];
  try {
    return {
      text,
      pattern: new RegExp(`${new RegExp(source, flags).source}|${escapeRegExp(text)}`, flags),
    };
  } catch {
    return { text, pattern: new RegExp(escapeRegExp(text)) };
  }
}

function asShard(text: string, name: string): { index: number; count: number } {
  const [index = 0, count = 0] = /^\d+\/\d+$/.test(text) ? text.split('/').map(Number) : [];
  if (index >= 1 && index <= count) return { index, count };
  throw new UsageError(
    `${name} takes a shard and their number, from 1/4 to 4/4 for four, not "${text}".`,
  );
}

const asSeed = (text: string, name: string): { seed?: number } =>
  text === '' ? {} : { seed: asCount(0)(text, name) };

const asTags = asWords('tag');

async function requireTerminal(): Promise<void> {
  const reason = (await import('../terminal/terminal.js')).whyNoPrompt();
  if (reason) throw new UsageError(`--debug cannot be used: ${reason}, so nobody could go on.`);
}

const inspectFlag = (help: string): Flag<number> => ({
  ...valued('port', (text, name) => asCount(0, 65535)(text || '9229', name), { help }),
  optional: /^\d+$/,
});

const FLAGS = {
  feature: valued('title', asList, {
    short: 'f',
    help: 'Run this feature, and those it depends on',
  }),
  grep: valued('pattern', asGrep, { short: 'g', help: 'Run the tests whose full title matches' }),
  tag: valued('tag', asTags, { help: 'Run the tests that have this tag; may be repeated' }),
  skipTag: valued('tag', asTags, { help: 'Leave out the tests that have this tag' }),
  lastFailed: toggle('Run the tests that failed when they were last run'),
  list: toggle('List the tests, and run none'),
  ...flagsFor('bail'),
  ...PACE_FLAGS,
  ...ENV_FLAGS,
  ...TEST_FLAGS,
  shard: valued('i/n', asShard, { help: 'Run one of n parts of the suite' }),
  timings: valued('file', asText, {
    help: 'Divide the shards by the times that merge wrote there',
  }),
  repeat: valued('n', asCount(1), { help: 'Run everything n times' }),
  forbidOnly: toggle('Refuse .only (default when CI is set; --no-forbid-only)'),
  watch: toggle('Run again what each change affects', 'w'),
  watchPath: valued('path', asList, { help: "The app's source, for --watch; may be repeated" }),
  inspect: inspectFlag('Open the tests to a debugger, with no timeouts'),
  inspectBrk: inspectFlag('The same, and wait for it'),
  shake: {
    ...valued('seed', asSeed, { help: 'Run again with slow requests, to find tests that race' }),
    optional: /^\d+$/,
  },
  ...flagsFor('audit'),
  typecheck: toggle('Report type errors first'),
  ...REPORT_FLAGS,
  reporters: toggle('List the reporters'),
  ...flagsFor('trace', 'coverage', 'debug', 'slow', 'updateScreenshots', 'console'),
  version: toggle('Show the version', 'V'),
};

async function listReporters(): Promise<string> {
  const { FILE_REPORTERS } = await import('../reporters/file-reporters.js');
  const { mochaReporters } = await import('../reporters/find-reporter.js');
  const own = Object.entries(FILE_REPORTERS).map(([name, { description }]) => [name, description]);
  return [...own, ['events', 'a line of JSON for each thing that happens'], ...mochaReporters()]
    .map(([name = '', description]) => `  ${name.padEnd(16)}${description}\n`)
    .join('');
}

export const run = defineCommand(USAGE, FLAGS, async ({ values, paths: given, rest, signal }) => {
  if (values.version || values.reporters) {
    process.stdout.write(values.version ? `${VERSION}\n` : await listReporters());
    return 0;
  }
  const workspace = currentWorkspace();
  const tests = toTestPaths([...given, ...rest], values);
  const report = toReportOptions(values);
  if (values.trace && !wantsHtml(report)) report.reporters.push('html');
  if (values.debug) await requireTerminal();
  const lines = linesIn(workspace.cwd, tests.paths);
  const names = values.lastFailed ? readLastRun(workspace)?.failed : undefined;
  if (values.lastFailed && !names)
    throw new UsageError('--last-failed: no earlier run in this folder is known.');
  if (names?.length === 0) {
    process.stderr.write('No test failed when it was last run.\n');
    if (!values.watch) return 0;
  }
  if (values.timings && !values.shard) throw new UsageError('--timings goes with --shard.');
  const port = values.inspectBrk ?? values.inspect;
  const flag = values.inspectBrk === undefined ? '--inspect' : '--inspect-brk';
  if (process.execArgv.some((given) => /^--inspect(-brk)?(=|$)/.test(given)) && port === undefined)
    process.stderr.write(
      'Tests run in another process. To debug them, pass --inspect to specford.\n',
    );
  const request: SuiteRequest = {
    tests,
    flags: {
      ...toFlags(values),
      ...(values.debug && { headed: values.headed ?? true, workers: 1 }),
      findsLines: !!lines || values.list,
      loadsOnly: values.list,
      // There is one port, and one person.
      ...(port !== undefined && { inspect: { flag, port }, workers: 1 }),
    },
    selection: {
      features: values.feature,
      grep: values.grep,
      tags: values.tag,
      skipTags: values.skipTag,
      lines,
      shard: values.shard,
      timings: values.timings === undefined ? undefined : readTimings(values.timings),
      repeat: values.repeat,
      forbidOnly: values.forbidOnly ?? isCi(),
    },
    failed: names?.length ? names : undefined,
    report,
    results: values.results,
    typecheck: values.typecheck,
  };
  if (values.list) return (await import('../list.js')).list(request);
  if (values.watchPath && !values.watch) throw new UsageError('--watch-path goes with --watch.');
  if (values.shake || values.audit) {
    if (values.watch) throw new UsageError('--shake and --audit cannot be used with --watch.');
    return (await import('../weak-tests.js')).findWeakTests(
      request,
      values.shake,
      values.config,
      signal,
    );
  }
  if (!values.watch) return runSuite(request);
  return (await import('../watch/watch.js')).watch({
    request,
    paths: tests.paths,
    sources: values.watchPath ?? [],
    signal,
  });
});
