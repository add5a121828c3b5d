import {
  documented,
  flag,
  isRecord,
  oneOf,
  oneOrMore,
  record,
  shape,
  text,
  textByName,
  webAddress,
  wholeNumber,
  type DocumentedShape,
  type Shape,
} from '../base/shape';
import type { SavedState } from '../bridge/records';
import {
  adviceOnDevice,
  DEVICE_NAMES,
  isDevice,
  optionsOfDevice,
  type Device,
} from './browser/devices';
import { CLOCK_TIME, type ClockTime } from './clock-time';

/** How a simulated user's browser behaves. For `newContext`, a feature or `config`. */
export interface ContextOptions {
  /**
   * A phone or a tablet: its size, scale, touch screen and user agent, and a mobile viewport. Options beside it win.
   * @example feature('Menu', { device: 'Pixel 7' }, (context, browser, $) => { … });
   */
  device?: Device;
  /** Default: 1280 by 720. */
  viewport?: { width: number; height: number };
  /** Such as `'de-DE'`. */
  locale?: string;
  /** Such as `'Asia/Tokyo'`. */
  timezone?: string;
  /** The time at which the user's pages start, running, such as `'2030-01-01T09:00:00Z'`. */
  clock?: ClockTime;
  userAgent?: string;
  /** Added to every request, whatever its origin. */
  headers?: Record<string, string>;
  /** Sent only to `origin`, which defaults to that of `baseUrl`, or else of the first visit. */
  httpCredentials?: { username: string; password: string; origin?: string };
  /** Default: `false`. */
  ignoreHttpsErrors?: boolean;
  /** `false` turns the pages' scripts off. Default: `true`. */
  javaScript?: boolean;
  /** Where the user is. Unless `permissions` is given, pages may ask for it. */
  geolocation?: { latitude: number; longitude: number; accuracy?: number };
  /** Granted to every page, such as `['notifications']`. A request for any other is refused at once. */
  permissions?: string[];
  colorScheme?: 'light' | 'dark';
  /** `true` or `'reduce'` asks pages for less motion. */
  reducedMotion?: boolean | 'reduce' | 'no-preference';
  /** `'real'` lets each animation take its time, also where an action or a wait is held up by nothing else. Default: `'fast'`. */
  animations?: 'fast' | 'real';
  /**
   * `'static'` shares scripts, styles, fonts and images between users, where the server lets any cache keep
   * them. Default: `'none'`, and each user begins with an empty cache.
   *
   * @example
   * exports.config = { cache: 'static' };
   */
  cache?: 'none' | 'static';
  /** Begin without a network. `browser.setOffline` switches it. */
  offline?: boolean;
  /** Pages see a touch screen. Actions still use the mouse. */
  touch?: boolean;
  /** Device pixels to a CSS pixel. Default: 1. */
  deviceScaleFactor?: number;
  /** What `context.saveState()` gave, the file that it wrote, or a function that gives either. `undefined` undoes an outer one. */
  state?: SavedState | string | (() => SavedState | string | undefined);
}

/** For a feature or `newContext`. */
export interface UserOptions extends ContextOptions {
  /**
   * One of `config.users`, who is signed in from the start.
   * @example feature('Orders', { user: 'ann' }, (context, browser, $) => { … });
   */
  user?: string;
}

/** For a feature, a `describe` or an `it`. */
export interface TestOptions {
  /** Words by which `--tag` and `--skip-tag` choose. A test has those of the suites around it too. */
  tags?: string | string[];
}

export interface FeatureOptions extends UserOptions, TestOptions {
  /** Titles of features to run first. */
  dependsOn?: string | string[];
  /** `'test'` gives each test fresh cookies and storage. Default: `'feature'`. */
  isolate?: 'feature' | 'test';
  /** Each test needs those before it, so `--grep` and retries run them too. Default: `false`. */
  sequential?: boolean;
  /**
   * No other file runs while its file does, so all mail is its own. `'inbox'` asks for that only where the workers
   * share an inbox. Default: `false`.
   * @example feature('Newsletter', { alone: true }, (context) => { … });
   */
  alone?: boolean | 'inbox';
  /**
   * Its tests may go to several workers. It implies `isolate: 'test'`. Default: `config.parallel`, if its tests are isolated.
   * @example feature('Search', { parallel: true }, (context, browser, $) => { … });
   */
  parallel?: boolean;
}

function accepted(expected: string, probe: (value: string) => unknown): Shape {
  return shape(expected, (value) => {
    try {
      return typeof value === 'string' && !!probe(value);
    } catch {
      return false;
    }
  });
}

const between = (least: number, most: number): Shape =>
  shape(
    `a number from ${least} to ${most}`,
    (value) => typeof value === 'number' && value >= least && value <= most,
  );

export const HEADERS = shape(
  'an object of header names and one-line values',
  (value) =>
    textByName.accepts(value) &&
    Object.entries(value as object).every(
      ([name, line]) => /^[\w!#$%&'*+.^`|~-]+$/.test(name) && !/[\r\n\0]/.test(line as string),
    ),
);

export const CONTEXT_KEYS: Record<keyof ContextOptions, DocumentedShape> = {
  device: documented(
    { ...shape('a phone or a tablet', isDevice), advice: adviceOnDevice },
    `[A phone or a tablet](teams.md#devices): ${DEVICE_NAMES.join(', ')}`,
  ),
  viewport: documented(
    record({ width: wholeNumber(1), height: wholeNumber(1) }, ['width', 'height']),
    '`{ width, height }`. The default is 1280 by 720.',
  ),
  locale: documented(
    accepted('a language tag such as "de-DE"', (tag) => new Intl.Locale(tag)),
    "Such as `'de-DE'`",
  ),
  timezone: documented(
    accepted('a time zone such as "Asia/Tokyo"', (timeZone) =>
      Intl.DateTimeFormat('en', { timeZone }),
    ),
    "Such as `'Asia/Tokyo'`",
  ),
  clock: documented(
    CLOCK_TIME,
    "[The time](clock.md) at which pages start, such as `'2030-01-01T09:00:00Z'`",
  ),
  userAgent: documented(
    accepted('one line of text', (agent) => !/[\r\n\0]/.test(agent)),
    'What pages and servers are told the browser is',
  ),
  headers: documented(HEADERS, 'Added to every request, whatever its origin'),
  httpCredentials: documented(
    record({ username: text, password: text, origin: webAddress }, ['username', 'password']),
    '`{ username, password, origin }`. Sent only when that origin asks. It defaults to that of `baseUrl`, or else of the first visit.',
  ),
  ignoreHttpsErrors: documented(flag, 'Accepts any certificate'),
  javaScript: documented(flag, "`false` turns the pages' scripts off"),
  geolocation: documented(
    record(
      { latitude: between(-90, 90), longitude: between(-180, 180), accuracy: between(0, 1e7) },
      ['latitude', 'longitude'],
    ),
    '`{ latitude, longitude, accuracy }`. Pages may ask for it, unless `permissions` is given and lacks it.',
  ),
  permissions: documented(
    shape(
      'a list of names such as ["notifications"]',
      (value) => Array.isArray(value) && value.every((name) => text.accepts(name)),
    ),
    "Names such as `'notifications'`, granted to every page. A request for any other is refused at once.",
  ),
  colorScheme: documented(oneOf('light', 'dark'), "`'light'` or `'dark'`"),
  reducedMotion: documented(
    shape(
      'true, false, "reduce" or "no-preference"',
      (value) => flag.accepts(value) || oneOf('reduce', 'no-preference').accepts(value),
    ),
    '`true` for less motion',
  ),
  animations: documented(
    oneOf('fast', 'real'),
    "`'real'` keeps actions and waits from [ending animations early](waiting.md#animations-and-pauses). The default is `'fast'`.",
  ),
  cache: documented(
    oneOf('none', 'static'),
    "`'static'` [shares scripts, styles, fonts and images](isolation.md#sharing-static-files) between users. The default is `'none'`.",
  ),
  offline: documented(flag, 'Begins [without a network](network.md#offline)'),
  touch: documented(
    flag,
    'Pages see a touch screen. `tap` touches it, and other actions still use the mouse.',
  ),
  deviceScaleFactor: documented(between(0.1, 10), 'Device pixels to a CSS pixel'),
  state: documented(
    shape(
      'a saved state, its file or a function',
      (value) => isRecord(value) || typeof value === 'string' || typeof value === 'function',
    ),
    'What `saveState` gave, the file that it wrote, or a function that gives either when the context is first used. `undefined` undoes an outer one.',
  ),
};

export const ISOLATE = oneOf('feature', 'test');

export const TAGS = oneOrMore(
  shape(
    'a word without spaces or commas',
    (tag) => text.accepts(tag) && /^[^\s,]+$/.test(`${tag}`),
  ),
);

export const TEST_OPTIONS = record({ tags: TAGS });

export const USER_OPTIONS = record({ user: text, ...CONTEXT_KEYS });

export const FEATURE_OPTIONS = record({
  tags: TAGS,
  dependsOn: shape('a list of feature titles', (value) =>
    [value].flat().every((title) => text.accepts(title)),
  ),
  isolate: ISOLATE,
  sequential: flag,
  alone: shape('true, false or "inbox"', (value) => flag.accepts(value) || value === 'inbox'),
  parallel: flag,
  ...USER_OPTIONS.keys,
});

/** The context options among others, with later ones winning. */
export function mergeContextOptions(...layers: ContextOptions[]): ContextOptions {
  const entries = layers.flatMap((layer) => [
    ...Object.entries(layer.device ? optionsOfDevice(layer.device) : {}),
    ...Object.entries(layer),
  ]);
  return Object.fromEntries(
    entries.filter(
      ([key, value]) => key in CONTEXT_KEYS && (value !== undefined || key === 'state'),
    ),
  );
}
