import { realpathSync, statSync } from 'node:fs';
import { globSync } from 'glob';
import { readAscii } from '../../base/files/read-text';
import { asGlob } from '../../base/system/as-glob';
import { UsageError } from '../../base/usage-error';
import { namesLibrary } from '../../formats/wru/library-copy';
import { envFileFor } from '../../runner/find-files';
import { asText, valued } from '../../options/flag';
import { flagsFor } from '../../options/run-options';
import { defineCommand } from '../command';
import {
  ENV_FLAGS,
  PACE_FLAGS,
  REPORT_FLAGS,
  TEST_FLAGS,
  toFlags,
  toReportOptions,
} from '../flags';
import { runSuite } from '../run-suite';

const FLAGS = {
  page: valued('address', asText, { help: 'Run scripts in this page, and not in a blank one' }),
  ...flagsFor('bail'),
  ...PACE_FLAGS,
  ...ENV_FLAGS,
  ...TEST_FLAGS,
  ...REPORT_FLAGS,
  ...flagsFor('console'),
};

const EXTENSIONS = /\.(c?js|html?)$/i;

/** Of a folder or a glob, only the files that speak of wru. */
function filesAt(path: string): string[] {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats?.isFile() && EXTENSIONS.test(path)) return [path];
  if (stats?.isFile())
    throw new UsageError(`${path} is not a wru test. Those end in .js or .html.`);
  const options = {
    cwd: stats ? path : '.',
    absolute: true,
    nodir: true,
    ignore: '**/node_modules/**',
  };
  const files = globSync(stats ? '**/*' : asGlob(path), options).filter(
    (file) => EXTENSIONS.test(file) && !namesLibrary(file) && /\bwru\b/.test(readAscii(file)),
  );
  if (files.length > 0) return files.sort();
  throw new UsageError(`No tests found: there is no wru file at ${path}.`);
}

export const wru = defineCommand(
  'specford wru <files> [--page <address>]\n\nRuns wru unit tests in a real page.',
  FLAGS,
  ({ values, paths }) => {
    if (paths.length === 0) throw new UsageError('specford wru needs at least one file or folder.');
    const files = [...new Set(paths.flatMap(filesAt).map((file) => realpathSync(file)))];
    const { page, config } = values;
    // A blank page needs no app, and an env file above old tests may be anything.
    const envFile =
      (page ?? config) === undefined
        ? undefined
        : envFileFor(process.cwd(), files[0] as string, config);
    return runSuite({
      tests: [{ envFile, files }],
      flags: { ...toFlags(values), wru: { page } },
      report: toReportOptions(values),
      results: values.results,
    });
  },
);
