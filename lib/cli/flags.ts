import { UsageError } from '../base/usage-error';
import type { ReportOptions } from './reporters/reports';
import type { Flags } from '../ipc/messages';
import {
  asAddress,
  asChoice,
  asCount,
  asDuration,
  asList,
  asText,
  toggle,
  valued,
  type Values,
} from './arguments';

function asOptions(
  text: string,
  name: string,
  earlier: Record<string, string> = {},
): Record<string, string> {
  const [, key, value = 'true'] = /^([^=]+)(?:=(.*))?$/s.exec(text) ?? [];
  if (!key) throw new UsageError(`${name} takes key=value, not "${text}".`);
  return { ...earlier, [key]: value };
}

export const BROWSER_FLAGS = {
  browser: valued('name', asChoice('chromium', 'firefox'), {
    help: 'chromium (default) or firefox',
  }),
  'browser-path': valued('file', asText, {
    help: 'The browser to run (also SPECFORD_BROWSER_PATH)',
  }),
  headed: toggle("Show the browser's window"),
  sandbox: { ...toggle('Start Chromium without its sandbox'), isOnByDefault: true },
  webdriver: valued('url', asAddress, {
    help: 'Use a Selenium Grid or another WebDriver endpoint',
  }),
};

export const TEST_FLAGS = {
  wait: valued('time', asDuration, { help: 'How long each wait may take (default: 3s)' }),
  'base-url': valued('url', asAddress, { help: 'Put before each path given to visit' }),
  retries: valued('n', asCount(0), { help: 'Try a failed test again, from a clean context' }),
  ...BROWSER_FLAGS,
};

export const ENV_FLAGS = {
  config: valued('file', asText, { help: 'The env file to use, in place of the nearest' }),
  server: { ...toggle('Do not start config.server'), isOnByDefault: true },
};

export const PACE_FLAGS = {
  timeout: valued('time', asDuration, {
    short: 't',
    help: 'How long each test may take (default: 30s)',
  }),
  workers: valued('n', asCount(1), {
    short: 'j',
    help: 'Files to run at once (default: half the cores)',
  }),
};

export const REPORT_FLAGS = {
  reporter: valued('name[=file]', asList, {
    short: 'R',
    help: 'How to report; may be repeated (default: spec)',
  }),
  'reporter-option': valued('key=value', asOptions, {
    short: 'O',
    help: 'An option for a Mocha reporter',
  }),
  results: valued('dir', asText, {
    help: 'Where evidence and reports go (default: specford-results)',
  }),
};

export const DEFAULT_RESULTS = 'specford-results';

export const toFlags = (
  values: Values<typeof TEST_FLAGS & typeof ENV_FLAGS & typeof PACE_FLAGS>,
): Flags => ({
  baseUrl: values['base-url'],
  wait: values.wait,
  timeout: values.timeout,
  workers: values.workers,
  retries: values.retries,
  browser: values.browser,
  browserPath: values['browser-path'] ?? (process.env.SPECFORD_BROWSER_PATH || undefined),
  headed: values.headed,
  sandbox: values.sandbox,
  server: values.server,
  webdriver: values.webdriver,
});

export const toReportOptions = (values: Values<typeof REPORT_FLAGS>): ReportOptions => ({
  reporters: values.reporter ?? [],
  reporterOptions: values['reporter-option'] ?? {},
});
