import { BROWSER_NAMES, DEFAULT_BROWSER } from '../base/browser-names';
import {
  documented,
  isRecord,
  milliseconds,
  oneOf,
  record,
  shape,
  webAddress,
  wholeNumber,
  type DocumentedShape,
} from '../base/shape';
import {
  asAddress,
  asChoice,
  asCount,
  asDuration,
  asText,
  asWords,
  toggle,
  valued,
  type Flag,
} from './flag';

export const DEFAULTS = { wait: 3000, timeout: 30_000, retries: 0, browser: DEFAULT_BROWSER };

interface RunOption {
  flag: Flag<unknown>;
  /** Set where `config` has a key of the same name. The flag wins over it. */
  config?: DocumentedShape;
  /**
   * For `--shake`. `repeat` puts the flag in the command that repeats a failure, and `{ use }` replaces
   * its value in the shaken runs.
   */
  shake?: 'repeat' | { use: unknown };
}

function asTraceChoice(text: string, name: string): 'always' | 'on-failure' | undefined {
  if (text === '' || text === 'true') return 'always';
  return text === 'false' ? undefined : asChoice('on-failure')(text, name);
}

const [, ...OTHER_BROWSERS] = BROWSER_NAMES;
const OFF = { use: undefined };

/** The options that change how tests run. Flags, help, `config`'s checks and the docs are made from these. */
export const RUN_OPTIONS = {
  browser: {
    flag: valued('name', asChoice(...BROWSER_NAMES), {
      help: `${DEFAULTS.browser} (default), ${OTHER_BROWSERS.join(' or ')}`,
    }),
    config: documented(
      oneOf(...BROWSER_NAMES),
      `Or ${OTHER_BROWSERS.map((name) => `\`'${name}'\``).join(' or ')}`,
      `\`'${DEFAULTS.browser}'\``,
    ),
    shake: 'repeat',
  },
  project: {
    flag: valued('name', asWords('project'), {
      help: 'Run in this one of config.projects; may be repeated',
    }),
  },
  browserPath: {
    flag: valued('file', asText, { help: 'The browser to run (also SPECFORD_BROWSER_PATH)' }),
    shake: 'repeat',
  },
  baseUrl: {
    flag: valued('url', asAddress, { help: 'Put before each path given to visit' }),
    config: documented(
      shape(
        'an address that starts with http://, https:// or file://',
        (value) => webAddress.accepts(value) || /^file:\/\//.test(String(value)),
      ),
      'Put before each path given to `visit`',
      "the server's",
    ),
    shake: 'repeat',
  },
  wait: {
    flag: valued('time', asDuration, {
      help: `How long each wait may take (default: ${DEFAULTS.wait / 1000}s)`,
    }),
    config: documented(
      milliseconds,
      'Milliseconds that each action or assertion waits',
      `${DEFAULTS.wait}`,
    ),
    shake: 'repeat',
  },
  timeout: {
    flag: valued('time', asDuration, {
      short: 't',
      help: `How long each test may take (default: ${DEFAULTS.timeout / 1000}s)`,
    }),
    config: documented(
      milliseconds,
      'Milliseconds that a test or hook may take, or 0 for no limit',
      `${DEFAULTS.timeout}`,
    ),
    shake: 'repeat',
  },
  headed: { flag: toggle("Show the browser's window") },
  sandbox: {
    flag: { ...toggle('Start Chromium without its sandbox'), isOnByDefault: true },
    shake: 'repeat',
  },
  server: {
    flag: { ...toggle('Do not start config.server'), isOnByDefault: true },
    shake: 'repeat',
  },
  webdriver: {
    flag: valued('url', asAddress, { help: 'Use a Selenium Grid or another WebDriver endpoint' }),
    config: documented(
      {
        ...record({
          url: webAddress,
          capabilities: shape('an object', isRecord),
          queueTimeout: milliseconds,
          sessionLimit: milliseconds,
        }),
        expected: 'an http:// or https:// address, or { url, capabilities }',
        accepts: (value) => isRecord(value) || webAddress.accepts(value),
      },
      '[A remote browser](grids.md)',
    ),
  },
  workers: {
    flag: valued('n', asCount(1), {
      short: 'j',
      help: 'Files to run at once (default: half the cores)',
    }),
    config: documented(
      wholeNumber(1),
      '[Files to run at once](suites.md#workers)',
      'half the cores',
    ),
  },
  retries: {
    flag: valued('n', asCount(0), { help: 'Try a failed test again, from a clean context' }),
    config: documented(
      wholeNumber(0),
      '[Further tries of a failed test](suites.md#retries)',
      `${DEFAULTS.retries}`,
    ),
    shake: { use: 0 },
  },
  bail: { flag: toggle('Stop at the first failure', 'b') },
  audit: { flag: toggle('List assertions and tests that prove nothing'), shake: OFF },
  trace: {
    flag: {
      ...valued('on-failure', asTraceChoice, {
        help: 'Keep the pages of each step, to replay in the html report',
      }),
      optional: /^on-failure$/i,
      canBeNegated: true,
    },
    shake: OFF,
  },
  coverage: {
    flag: toggle("Write which lines of the app's scripts have run in Chromium"),
    shake: OFF,
  },
  debug: { flag: toggle('Open a window, and stop before the first step and at each failure') },
  slow: {
    flag: valued('time', asDuration, {
      help: 'Wait before each step, and show where each click lands',
    }),
    shake: OFF,
  },
  updateScreenshots: { flag: toggle('Write the baselines that are missing or differ'), shake: OFF },
  console: { flag: toggle("Print the pages' consoles to standard error", 'c'), shake: OFF },
} satisfies Record<string, RunOption>;

type Table = typeof RUN_OPTIONS;
export type RunOptionKey = keyof Table;

/** The values of those that were given as flags. */
export type RunOptions = { [Key in RunOptionKey]?: ReturnType<Table[Key]['flag']['parse']> };

export const runOptionEntries = Object.entries(RUN_OPTIONS) as [RunOptionKey, RunOption][];

/** For a command's table of flags, in the order in which its help is to list them. */
export const flagsFor = <Key extends RunOptionKey>(
  ...keys: Key[]
): { [Name in Key]: Table[Name]['flag'] } =>
  Object.fromEntries(keys.map((key) => [key, RUN_OPTIONS[key].flag])) as never;
