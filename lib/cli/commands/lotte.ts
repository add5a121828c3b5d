import { realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { globSync } from 'glob';
import { displayPath } from '../../base/files/display-path';
import { asGlob } from '../../base/system/as-glob';
import { UsageError } from '../../base/usage-error';
import { readLottefile } from '../../formats/lotte/lottefile';
import { asCount, asDuration, asList, asText, toggle, valued } from '../../options/flag';
import { flagsFor } from '../../options/run-options';
import { defineCommand } from '../command';
import { REPORT_FLAGS, TEST_FLAGS, toFlags, toReportOptions } from '../flags';
import { runSuite } from '../run-suite';
import { VERSION } from '../version';

const NOT_NEEDED = 'Accepted, and not needed';

const FLAGS = {
  concurrent: valued('n', asCount(1), { short: 'c', help: 'Files to run at once (default: 4)' }),
  timeout: valued('time', asDuration, {
    short: 't',
    help: 'How long a case may take (default: 30000)',
  }),
  include: valued('glob', asList, {
    short: 'I',
    help: 'Files to run in PATH (default: **/lotte_*.js)',
  }),
  exclude: valued('glob', asList, { short: 'E', help: 'Files to leave out' }),
  lottefile: valued('file', asText, { short: 'f', help: 'The options file (default: Lottefile)' }),
  phantom: valued('file', asText, { help: NOT_NEEDED }),
  coffee: valued('file', asText, { help: NOT_NEEDED }),
  verify: toggle(NOT_NEEDED),
  ...TEST_FLAGS,
  ...REPORT_FLAGS,
  // Lotte has its own use for -c.
  console: { ...flagsFor('console').console, short: undefined },
  version: toggle('Show the version', 'v'),
};

const statOf = (path: string) => statSync(path, { throwIfNoEntry: false });

function filesIn(path: string, include: string[], exclude: string[]): string[] {
  if (!statOf(path)) throw new UsageError(`There is no file or folder ${displayPath(path)}.`);
  if (statOf(path)?.isFile()) return [realpathSync(path)];
  const matching = (patterns: string[]): string[] =>
    globSync(
      patterns.map((pattern) => asGlob(pattern)),
      { cwd: path, absolute: true, nodir: true, ignore: '**/node_modules/**' },
    );
  const [included, excluded] = [matching(include), new Set(matching(exclude))];
  const files = included.filter((file) => !excluded.has(file));
  if (files.length > 0) return files.sort().map((file) => realpathSync(file));
  const why = included.length > 0 ? `${exclude.join(', ')} excludes every file that` : 'no file';
  throw new UsageError(
    `No tests found: ${why} in ${displayPath(path)} matches ${include.join(', ')}.`,
  );
}

export const lotte = defineCommand(
  'lotte [flags] [PATH] [-- arguments]\n\nRuns Lotte suites.',
  FLAGS,
  ({ values, paths: given, rest }) => {
    if (values.version) return (process.stdout.write(`${VERSION}\n`), 0);
    // Lotte's own parser took this switch with a value after it.
    const paths = given.filter((path) => !(values.verify && /^(true|false)$/.test(path)));
    const places = [...paths, '.'].map((folder) =>
      resolve(statOf(folder)?.isFile() ? dirname(folder) : folder, values.lottefile ?? 'Lottefile'),
    );
    const file = places.find((place) => statOf(place)?.isFile());
    if (values.lottefile && !file)
      throw new UsageError(
        `There is no Lottefile at ${[...new Set(places.map(displayPath))].join(' or ')}.`,
      );
    const lottefile = file ? readLottefile(file) : undefined;
    const options = lottefile?.options ?? {};
    for (const name of ['phantom', 'coffee', 'verify'] as const) {
      if ((values[name] ?? options[name]) === undefined) continue;
      process.stderr.write(
        `Note: --${name} is not needed. Specford finds a browser, and compiles CoffeeScript, by itself.\n`,
      );
    }
    const roots =
      paths.length > 0
        ? paths
        : [resolve(file && options.path ? dirname(file) : '.', options.path ?? '.')];
    const include = [values.include ?? options.include ?? '**/lotte_*.js'].flat();
    const exclude = [values.exclude ?? options.exclude ?? []].flat();
    const files = new Set(roots.flatMap((root) => filesIn(resolve(root), include, exclude)));
    return runSuite({
      tests: [{ files: [...files] }],
      flags: {
        ...toFlags(values),
        workers: values.concurrent ?? options.concurrent ?? 4,
        timeout: values.timeout ?? options.timeout,
        lotteArguments: rest,
      },
      report: toReportOptions(values),
      results: values.results,
      answerMessage: lottefile?.answer,
    });
  },
);
