import type { BrowserName } from '../base/browser-names';
import type { Action, MouseUse } from './actions';
import type { RecorderEvent } from './recorder';
import type { HttpAnswer, HttpRequest } from './http';
import type { Assertion, Locator, Reading, LocatorStep } from './locator';
import type {
  Box,
  ConsoleMessage,
  Cookie,
  CoveredScript,
  DialogRecord,
  Download,
  OutlineEntry,
  OutlineView,
  PageError,
  RequestOutcome,
  RequestRecord,
  SavedState,
  FailureEvidence,
} from './records';
import type { AnsweredRequest, RouteAnswer, RouteRule } from './routes';
import type { Traced } from './trace';
import type { ClockChange, IdleSettings } from './work';

export interface EndpointSettings {
  url: string;
  capabilities?: Record<string, unknown>;
  queueTimeout?: number;
  sessionLimit?: number;
}

/** How a test or hook has ended. A form's is `undecided` until its mail has come. */
export interface Verdict {
  id: string;
  title: string;
  /** The title of its outermost suite. */
  feature: string;
  state: 'passed' | 'failed' | 'undecided';
}

export interface BrowserSettings {
  name: BrowserName;
  path?: string;
  headed: boolean;
  /** `false` starts Chromium without its sandbox. */
  sandbox?: boolean;
  webdriver?: EndpointSettings;
  /** Whether to count what the pages' scripts run. */
  coverage?: boolean;
  /** A folder for profiles and downloads, which the command removes when it ends. */
  scratch: string;
}

export interface UserSettings {
  viewport?: { width: number; height: number };
  locale?: string;
  timezone?: string;
  userAgent?: string;
  headers?: Record<string, string>;
  httpCredentials?: { username: string; password: string; origin?: string };
  ignoreHttpsErrors?: boolean;
  javaScript?: boolean;
  state?: SavedState;
  geolocation?: { latitude: number; longitude: number; accuracy?: number };
  permissions?: string[];
  colorScheme?: 'light' | 'dark';
  reducedMotion?: boolean | 'reduce' | 'no-preference';
  animations?: 'fast' | 'real';
  cache?: 'none' | 'static';
  offline?: boolean;
  touch?: boolean;
  deviceScaleFactor?: number;
  /** Pages are laid out by their viewport tag, as on a phone. */
  isMobile?: boolean;
  /** The time at which its pages' clock starts. */
  clock?: number;
  idle?: Partial<IdleSettings>;
  /** Whether its tab may be wiped and kept for a later user. */
  recycle?: boolean;
  shake?: Shake;
  /** A folder in which to keep each state of each page, for `--audit`. */
  pagesFolder?: string;
}

/** One round of `--shake`. */
export interface Shake {
  seed: number;
  round: number;
  slowsProcessor: boolean;
  /** The `delayKey` of each request to delay, if not all. */
  only?: string[];
}

export interface Shot {
  format: 'png' | 'jpeg';
  fullPage?: boolean;
  locator?: Locator;
}

export interface ScreenshotMatch {
  /** Without one, the page. */
  locator?: Locator;
  fullPage: boolean;
  masks: Locator[];
  /** A share of the pixels or, from 1 up, their number. */
  tolerance: number;
  /** The baseline's path, less the browser, the system and the extension. */
  baseline: string;
  updates: boolean;
}

/** The names of axe-core's rules and tags. */
export interface RuleChoice {
  only?: string[];
  except?: string[];
}

/** The number that the next request will have, and the time by the browser's clock. */
interface RequestPosition {
  number: number;
  time?: number;
}

/** Calls on one tab of one user. They run in the order they were made. */
export interface TabCalls {
  visit(args: { url: string }): void;
  reload(args: object): void;
  traverse(args: { delta: number }): void;
  /** Waits for a navigation. With `sinceLastCall`, one that the previous call caused counts. */
  navigation(args: { sinceLastCall: boolean }): void;
  evaluate(args: {
    source: string;
    args: unknown[];
    locator?: Locator;
    elements?: Locator[];
  }): unknown;
  /** Gives the script's value if that is a string. */
  runScript(args: { source: string }): {
    value?: string;
    thrown?: { message: string; stack: string };
  };
  about(args: { of: 'url' | 'title' | 'html' }): string;
  count(args: { locator: Locator }): number;
  /** With `orFalse`, a missing element gives `false` at once. */
  read(args: { locator: Locator; reading: Reading; orFalse?: boolean }): string | boolean | null;
  texts(args: { locator: Locator }): string[];
  /** Shown text within the locator that has these words in it. */
  longerText(args: { locator: Locator; words: string }): string | null;
  expect(args: Assertion): void;
  act(args: { locator: Locator; action: Action }): void;
  box(args: { locator: Locator }): Box;
  mouse(args: MouseUse): void;
  clipboard(args: object): string;
  setClipboard(args: { text: string }): void;
  pressKeys(args: { keys: string[] }): void;
  typeText(args: { text: string }): void;
  holdKeys(args: { keys: string[] }): void;
  /** Lets go of those that the latest `holdKeys` pressed. */
  releaseKeys(args: object): void;
  logged(args: object): { messages: ConsoleMessage[]; errors: PageError[] };
  /** Gives the image in base 64. */
  screenshot(args: Shot): string;
  /** Gives the baseline's file if it has written that. */
  matchScreenshot(args: ScreenshotMatch): string | undefined;
  checkAccessibility(args: { locator: Locator; rules: RuleChoice }): void;
  /** Marks the matches in the page. `lines` describes them or, if there are none, near misses. */
  highlightMatches(args: { locator: Locator; scrolls: boolean }): {
    count: number;
    lines: string[];
  };
  outline(args: { locator: Locator; view?: OutlineView }): OutlineEntry[];
  http(args: HttpRequest): HttpAnswer;
  cookies(args: object): Cookie[];
  setCookie(args: { cookie: Partial<Cookie> & Pick<Cookie, 'name' | 'value' | 'domain'> }): void;
  clearCookies(args: object): void;
  /** `losses` names what could not be saved. */
  saveState(args: object): { state: SavedState; losses: string[] };
  dialogs(args: object): DialogRecord[];
  answerDialog(args: { answer: boolean | string }): void;
  route(args: RouteRule): void;
  unroute(args: Pick<RouteRule, 'pattern'>): void;
  watchRequests(args: { keepsResponses: boolean }): RequestPosition;
  /** Waits for a matching request since `watchRequests`, and its response. */
  exchange(
    args: Pick<RouteRule, 'pattern'> & { since: RequestPosition; needsBody: boolean },
  ): AnsweredRequest;
  unwatchResponses(args: object): void;
  addScript(args: { source: string }): void;
  resize(args: { width: number; height: number }): void;
  setOffline(args: { offline: boolean }): void;
  changeClock(args: ClockChange): void;
  requests(args: object): RequestRecord[];
  /** How many popups and downloads there have been, to tell which one is next. */
  tally(args: object): { popups: number; downloads: number };
  /** Gives the tab's number. */
  popup(args: { index: number }): number;
  download(args: { index: number }): Download;
  /** Gives the tab's number. */
  openTab(args: object): number;
  closeTab(args: object): void;
}

/** Calls on the browser as a whole. */
export interface BrowserCalls {
  /** Before each feature. Starts the browser, unless one with these settings is running and has time left. */
  start(args: BrowserSettings): { path?: string; warnings: string[] };
  /** After each feature, for an endpoint that shows results. */
  noteVerdicts(args: { verdicts: Verdict[] }): void;
  /** What the pages' scripts have run since the last time. */
  takeCoverage(args: object): CoveredScript[];
  openUser(args: { user: number; name: string; settings: UserSettings }): void;
  closeUser(args: { user: number }): void;
  failureEvidence(args: {
    user: number;
    full: boolean;
    since?: number;
  }): FailureEvidence | undefined;
  /** Addresses that were requested since a time and have not answered. */
  unanswered(args: { since: number }): string[];
  /** Returns once what the pages have done so far has been reported. */
  catchUp(args: object): void;
  /** Returns once every tab is idle. Gives what it stopped waiting for, if the wait ran out. */
  waitForIdle(args: object): string | undefined;
  /** Says so if a timer that an action has set undoes its value. */
  findUndoneValue(args: object): string | undefined;
  /** Sends a request that a route has paused, on behalf of its user. */
  fetchPaused(args: { user: number; request: HttpRequest }): HttpAnswer;
  answerRoute(args: { question: number; answer: RouteAnswer }): void;
  /** The requests that `--shake` has delayed since the last time, each with its longest delay. */
  takeDelays(args: object): Record<string, number>;
  /** For each locator's steps: `null` if they match in any kept page, and otherwise near misses. */
  searchKeptPages(args: { folder: string; searches: LocatorStep[][] }): (string[] | null)[];
  /** Copies every user's page for the trace, and gives the number of that snapshot set. */
  keepSnapshots(args: object): number;
  /** The requests of every user that is open, in order. */
  requestsSince(args: { since: number }): (RequestOutcome & { user: string })[];
  /** Gives what has been traced since `dropTraced`, with no resource twice. */
  takeTraced(args: { snapshotSets: number[]; since?: number }): Traced;
  dropTraced(args: object): void;
  /** With `willVisit`, the user's first page is the caller's doing. */
  recordUser(args: { user: number; label: string; willVisit: boolean }): void;
  /** Waits a while for what recorded people do. `isOver` once they have closed every window. */
  takeRecorderEvents(args: object): { events: RecorderEvent[]; isOver: boolean };
  showInBar(args: { status: string }): void;
  clearHighlights(args: object): void;
  /** Ends every call that is still running. */
  abandon(args: object): void;
  stop(args: object): void;
}

export type Calls = TabCalls & BrowserCalls;
export type Method = keyof Calls;
export type ArgsOf<M extends Method> = Parameters<Calls[M]>[0];
export type ResultOf<M extends Method> = ReturnType<Calls[M]>;
