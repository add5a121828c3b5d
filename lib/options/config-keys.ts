import { types } from 'node:util';
import {
  documented,
  flag,
  isRecord,
  milliseconds,
  oneOrMore,
  record,
  shape,
  text,
  webAddress,
  wholeNumber,
  type DocumentedShape,
  type Shape,
} from '../base/shape';
import type { Config } from '../config';
import { ACCESSIBILITY_OPTIONS } from '../dsl/assertions/accessible';
import { CONTEXT_KEYS, ISOLATE, TAGS } from '../dsl/options';
import { RUN_OPTIONS } from './run-options';

const SERVER: Shape = {
  ...record({
    command: text,
    url: webAddress,
    cwd: text,
    ready: text,
    env: shape(
      'an object of strings and numbers',
      (value) =>
        isRecord(value) &&
        Object.values(value).every((item) => text.accepts(item) || Number.isFinite(item)),
    ),
    timeout: milliseconds,
    reuse: flag,
    perWorker: flag,
    static: text,
    fallback: shape(
      'true, false or a file in the folder',
      (value) => flag.accepts(value) || text.accepts(value),
    ),
  }),
  expected: '{ command, url } or { static }',
  accepts: (value) => isRecord(value) && !('command' in value && 'static' in value),
};

const IDLE = record({
  timers: shape(
    milliseconds.expected,
    (value) => milliseconds.accepts(value) && Number.isFinite(value),
  ),
  ignore: oneOrMore(
    shape('a string or a RegExp', (value) => text.accepts(value) || value instanceof RegExp),
  ),
});

const PAGE_ERROR_FILTER = shape(
  'true, false, a string, a RegExp or a function',
  (value) => ['boolean', 'string', 'function'].includes(typeof value) || value instanceof RegExp,
);

const SECRETS = shape('a string or a list of them', (value) =>
  [value].flat().every((one) => one === undefined || text.accepts(one)),
);

const MAIL = record({
  smtp: record({ port: wholeNumber(0, 65535), starttls: flag }),
  imap: record(
    {
      host: text,
      port: wholeNumber(1, 65535),
      secure: flag,
      user: text,
      password: text,
      accessToken: shape(
        'a string or a function',
        (value) => typeof value === 'string' || typeof value === 'function',
      ),
      mailbox: text,
    },
    ['host', 'user'],
  ),
  address: shape('an email address', (value) => /^[^@\s]+@[^@\s]+$/.test(String(value))),
});

const USERS: Shape = {
  ...shape('an object with a function for each user', isRecord),
  values: shape(
    'a function that is not async, since its calls need no await',
    (value) => typeof value === 'function' && !types.isAsyncFunction(value),
  ),
};

/** A project's name is also that of a folder, and a word in a flag and in a .spec line. */
const PROJECTS: Shape = {
  ...shape(
    'an object of one project or more, each named by one word, such as phone or iphone-15',
    (value) =>
      isRecord(value) &&
      Object.keys(value).length > 0 &&
      Object.keys(value).every((name) => /^[\p{L}\p{N}][\p{L}\p{M}\p{N}_-]*$/u.test(name)),
  ),
  values: record({
    browser: RUN_OPTIONS.browser.config,
    tags: TAGS,
    skipTags: TAGS,
    ...CONTEXT_KEYS,
  }),
};

/** Every key of `config` but the context options, in the order of the docs. */
export const CONFIG_KEYS: Record<
  Exclude<keyof Config, keyof typeof CONTEXT_KEYS>,
  DocumentedShape
> = {
  baseUrl: RUN_OPTIONS.baseUrl.config,
  server: documented(oneOrMore(SERVER), '[Starts the app](app.md#starting-it)'),
  ignore: documented(
    oneOrMore(text),
    'Files, folders or globs, relative to the env file, that are not to be run as tests',
  ),
  watch: documented(
    oneOrMore(text),
    "[The app's source](suites.md#watching), for `--watch`. `--watch-path` adds to it.",
  ),
  wait: RUN_OPTIONS.wait.config,
  idle: documented(
    IDLE,
    '[The longest timer that is waited for, and addresses to `ignore`](waiting.md#when-the-page-is-idle)',
    '`{ timers: 1000 }`',
  ),
  timeout: RUN_OPTIONS.timeout.config,
  isolate: documented(ISOLATE, "`'test'` gives each test fresh cookies and storage", "`'feature'`"),
  recycle: documented(
    flag,
    '`false` gives each user a new browser context, and never a [wiped one](isolation.md)',
    '`true`',
  ),
  captureDir: documented(text, 'Where screenshots with a relative path go', 'working directory'),
  failOnPageError: documented(
    PAGE_ERROR_FILTER,
    'Fails a test on an error that its page does not catch: `true` for any, a string or RegExp for those that match, or a function of the error. The test ends when its pages are idle.',
    '`false`',
  ),
  secrets: documented(SECRETS, '[Texts to mask](evidence.md#secrets), such as tokens'),
  browser: RUN_OPTIONS.browser.config,
  webdriver: RUN_OPTIONS.webdriver.config,
  workers: RUN_OPTIONS.workers.config,
  retries: RUN_OPTIONS.retries.config,
  parallel: documented(
    flag,
    'Lets [isolated tests and scenarios](suites.md#workers) go to several workers',
    '`false`',
  ),
  users: documented(USERS, '[How each user signs in](teams.md#users-who-are-signed-in)'),
  projects: documented(
    PROJECTS,
    '[The browsers and devices](teams.md#projects) to run the suite in',
  ),
  mail: documented(MAIL, '[The inbox](mail.md)'),
  accessibility: documented(
    ACCESSIBILITY_OPTIONS,
    '[The rules of `be.accessible`](screenshots-and-accessibility.md#beaccessible)',
  ),
};

export const CONFIG = record({ ...CONFIG_KEYS, ...CONTEXT_KEYS });
