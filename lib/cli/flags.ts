import { UsageError } from '../base/usage-error';
import { asList, asText, valued } from '../options/flag';
import { flagsFor, runOptionEntries, type RunOptions } from '../options/run-options';
import { ResultsFolder } from '../report/results-folder';
import { defaultPaths, type TestPaths } from '../runner/find-files';
import type { Values } from './arguments';
import type { ReportOptions } from './reporters/choices';

function asOptions(
  text: string,
  name: string,
  earlier: Record<string, string> = {},
): Record<string, string> {
  const [, key, value = 'true'] = /^([^=]+)(?:=(.*))?$/s.exec(text) ?? [];
  if (!key) throw new UsageError(`${name} takes key=value, not "${text}".`);
  return { ...earlier, [key]: value };
}

export const TEST_FLAGS = flagsFor(
  'wait',
  'baseUrl',
  'retries',
  'browser',
  'browserPath',
  'headed',
  'sandbox',
  'webdriver',
);

export const ENV_FLAGS = {
  config: valued('file', asText, { help: 'The env file to use, in place of the nearest' }),
  ...flagsFor('server', 'project'),
};

export const PACE_FLAGS = flagsFor('timeout', 'workers');

export const REPORT_FLAGS = {
  reporter: valued('name[=file]', asList, {
    short: 'R',
    help: 'How to report; may be repeated (default: spec)',
  }),
  reporterOption: valued('key=value', asOptions, {
    short: 'O',
    help: 'An option for a Mocha reporter',
  }),
  results: valued('dir', asText, {
    help: 'Where evidence and reports go (default: specford-results)',
  }),
};

export const DEFAULT_RESULTS = 'specford-results';

export const resultsFolderAt = (path = DEFAULT_RESULTS, owner?: string): ResultsFolder =>
  new ResultsFolder(process.cwd(), path, owner);

/** Picks the options of a run out of a command's flags. */
export const toFlags = (values: RunOptions): RunOptions => ({
  ...Object.fromEntries(runOptionEntries.map(([key]) => [key, values[key]])),
  browserPath: values.browserPath ?? (process.env.SPECFORD_BROWSER_PATH || undefined),
});

export const toTestPaths = (paths: string[], { config }: { config?: string }): TestPaths => ({
  paths: paths.length > 0 ? paths : defaultPaths(process.cwd()),
  config,
});

export const toReportOptions = (values: Values<typeof REPORT_FLAGS>): ReportOptions => ({
  reporters: values.reporter ?? [],
  reporterOptions: values.reporterOption ?? {},
});
