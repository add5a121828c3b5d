import { assertShape, flag, oneOf, record, shape, text, webAddress } from '../../base/shape';
import { shorten } from '../../base/text/shorten';
import type { ResultOf } from '../../bridge/calls';
import type { ConsoleMessage, Cookie, DialogRecord, Download } from '../../bridge/records';
import { RunningTest } from '../calls/running-test';
import type { Callback } from '../calls/callback';
import { toError } from '../calls/page-console';
import { pause } from '../calls/stepping';
import { subjectOf, subjects, timed, waitingFor, wholePage, type Subject } from '../calls/subject';
import { TabHandle } from '../calls/tab-handle';
import { host } from '../host';
import { CONTEXT_KEYS } from '../options';
import { toText } from '../pattern';
import { outlineText, readOutline } from '../query/outline';
import { queryFunctionFor, type QueryFunction } from '../query/query';
import { resolveAddress } from './address';
import { BrowserInput } from './browser-input';
import { clockOf, type Clock } from './clock';
import { evaluateIn, scriptFor } from './evaluate';
import { takeScreenshot, type ScreenshotOptions } from './screenshot';

/** Runs a function in the page, which cannot see the test's variables: pass them as arguments. */
export interface Evaluate {
  <Args extends unknown[], Result>(code: (...args: Args) => Result, ...args: Args): Awaited<Result>;
  <Args extends unknown[], Result>(
    ...given: [...args: Args, code: (...args: Args) => Result]
  ): Awaited<Result>;
}

/** What suites written for PhantomJS use of its page. */
export interface Page {
  /** The same as `browser.evaluate`. */
  evaluate: Evaluate;
  /** Writes a PNG or JPEG of the whole page. */
  render(path: string): void;
  /** The page's HTML. */
  readonly content: string;
}

const COOKIE = record(
  {
    name: text,
    value: text,
    domain: text,
    path: text,
    httpOnly: flag,
    secure: flag,
    sameSite: oneOf('strict', 'lax', 'none', 'default'),
    partition: webAddress,
    expires: shape('seconds since 1970', Number.isFinite),
  },
  ['name', 'value'],
);

const tabOf = (browser: Browser): TabHandle => subjectOf(browser).tab;

const about = (browser: Browser, of: 'url' | 'title' | 'html'): string =>
  tabOf(browser).call('about', { of }, { what: `read the page's ${of}`, isUnreported: true });

const logged = (browser: Browser, what: string): ResultOf<'logged'> =>
  tabOf(browser).call('logged', {}, { what: `read ${what}` });

/** One user's tab. */
export class Browser extends BrowserInput {
  /** The same as the context's `$`. */
  readonly $: QueryFunction;
  /** The same as `$`. */
  readonly query: QueryFunction;
  /**
   * Runs a function in the page, and gives its result. The function cannot see the test's variables.
   * @example browser.evaluate((key) => localStorage.getItem(key), 'theme');
   */
  readonly evaluate: Evaluate;
  /** The calls that suites written for PhantomJS expect. */
  readonly page: Page;
  /**
   * Begins an assertion about the page, which tries again until it holds.
   * @example browser.should.have.url('/cart');
   */
  declare should: Chai.Assertion;

  /** @internal */
  constructor(subject: Subject) {
    super();
    subjects.set(this, subject);
    this.query = this.$ = queryFunctionFor(subject);
    this.evaluate = ((...given: unknown[]) => evaluateIn(subject.tab, given)) as Evaluate;
    const render = (path: string): void => void this.screenshot({ path, fullPage: true });
    this.page = Object.defineProperty({ evaluate: this.evaluate, render, content: '' }, 'content', {
      get: () => about(this, 'html'),
      enumerable: false,
    });
  }

  /**
   * Which browser this is. Chrome and Edge count as `'chromium'`. It can be read outside a test too.
   * @example if (browser.name === 'firefox') this.skip();
   */
  get name(): 'chromium' | 'firefox' | 'webkit' | (string & {}) {
    return host.settings.browserName;
  }

  /** The page's address now. */
  get url(): string {
    return about(this, 'url');
  }

  /** The page's title now. */
  get title(): string {
    return about(this, 'title');
  }

  /** The address given to the latest `visit`, whatever it led to. */
  get initialUrl(): string | undefined {
    return tabOf(this).state.initialUrl;
  }

  /** The same browser, with assertions that look at once, and navigations that wait for no saving. */
  get now(): Browser {
    return new Browser(timed(subjectOf(this), { look: 'now' }));
  }

  /** The same browser, with assertions that look once, when the page is idle. */
  get once(): Browser {
    return new Browser(timed(subjectOf(this), { look: 'once' }));
  }

  /**
   * The same browser, whose calls and queries first wait until the page is idle.
   * @example browser.whenIdle.dialogs.should.eql([]);
   */
  get whenIdle(): Browser {
    return new Browser(timed(subjectOf(this), { whenIdle: true }));
  }

  /**
   * The same browser, whose assertions and those of its queries let the test go on when they fail. It then fails at its end.
   * @example browser.soft.should.have.title('Receipt');
   */
  get soft(): Browser {
    return new Browser(timed(subjectOf(this), { isSoft: true }));
  }

  /**
   * The same browser, whose calls and queries wait this many milliseconds in place of `config.wait`.
   * @example browser.waiting(8000).should.have.url('/receipt');
   */
  waiting(milliseconds: number): Browser {
    return new Browser(waitingFor(subjectOf(this), milliseconds));
  }

  /**
   * Goes to an address, or to a path under `config.baseUrl`, and returns once the page has loaded.
   * @example browser.visit('/sign-in');
   */
  visit(address: string, callback?: Callback): void {
    const url = resolveAddress(toText(address, 'The address to visit'));
    tabOf(this).state.initialUrl = url;
    tabOf(this).perform('visit', { url }, { what: `visit ${shorten(url, 300)}` }, callback);
  }

  /** Loads the page again, and returns once it has loaded. */
  reload(callback?: Callback): void {
    tabOf(this).perform('reload', {}, { what: 'reload the page' }, callback);
  }

  /** Visits `initialUrl` again. */
  reloadInitial(callback?: Callback): void {
    if (this.initialUrl === undefined)
      throw new Error('Could not reload the initial page: nothing has been visited.');
    this.visit(this.initialUrl, callback);
  }

  /** Goes one step back in the history, and fails if nothing moves. */
  back(callback?: Callback): void {
    tabOf(this).perform('traverse', { delta: -1 }, { what: 'go back' }, callback);
  }

  /** Goes one step forward in the history, and fails if nothing moves. */
  forward(callback?: Callback): void {
    tabOf(this).perform('traverse', { delta: 1 }, { what: 'go forward' }, callback);
  }

  /** Calls back after the next page load. One that the call just before it caused counts. */
  onceLoaded(callback: Callback): void {
    const tab = tabOf(this);
    const sinceLastCall = tab.state.navigatedIn === RunningTest.require();
    tab.start(
      [['navigation', { sinceLastCall }]],
      { what: 'wait for a page to load' },
      callback,
      sinceLastCall,
    );
  }

  /**
   * Sets, pauses and advances the time that this user's pages see.
   * @example browser.clock.advance('29m');
   */
  get clock(): Clock {
    return clockOf(tabOf(this));
  }

  /**
   * What this user's pages have logged, oldest first. It is read once the page is idle.
   * @example browser.console.filter(({ level }) => level === 'error').should.eql([]);
   */
  get console(): ConsoleMessage[] {
    return logged(this, 'the console').messages;
  }

  /**
   * The errors that this user's pages have not caught, oldest first. They are read once the page is idle.
   * @example browser.errors.should.eql([]);
   */
  get errors(): Error[] {
    return logged(this, "the page's errors").errors.map(toError);
  }

  /**
   * An image of the page, also written to a file if given a path.
   * @example browser.screenshot({ path: 'home.png', fullPage: true });
   */
  screenshot(options: string | ScreenshotOptions = {}): Buffer {
    return takeScreenshot(tabOf(this), 'the page', options);
  }

  /**
   * The page as a short indented text: its regions, its headings and each thing that can be used, written as the
   * query that finds it, with its value or state.
   * @example console.log(browser.outline());
   */
  outline(): string {
    return outlineText(readOutline(subjectOf(this)));
  }

  /** All of this user's cookies. */
  get cookies(): Cookie[] {
    return tabOf(this).call('cookies', {}, { what: 'read the cookies' });
  }

  /** `domain` defaults to that of the page or, before any visit, of `config.baseUrl`. */
  setCookie(cookie: Partial<Cookie> & Pick<Cookie, 'name' | 'value'>): void {
    assertShape(cookie, COOKIE, 'The cookie');
    const domain =
      cookie.domain ?? (new URL(this.url).hostname || new URL(resolveAddress('/')).hostname);
    tabOf(this).call(
      'setCookie',
      { cookie: { ...cookie, domain } },
      { what: `set the cookie ${cookie.name}` },
    );
  }

  /** Removes all of this user's cookies. */
  clearCookies(): void {
    tabOf(this).call('clearCookies', {}, { what: 'clear the cookies' });
  }

  /** The dialogs that this user has been shown, oldest first. */
  get dialogs(): DialogRecord[] {
    return tabOf(this).call('dialogs', {}, { what: 'read the dialogs', isUnreported: true });
  }

  /** Sets the answer to the next question: `false` dismisses it, and a string is typed into a prompt. */
  answerDialog(answer: boolean | string): void {
    assertShape(
      answer,
      shape('true, false or a string', (value) => flag.accepts(value) || text.accepts(value)),
      'The answer',
    );
    tabOf(this).call('answerDialog', { answer }, { what: 'set the answer to the next dialog' });
  }

  /**
   * Gives this tab's window another size, in CSS pixels.
   * @example browser.resize(390, 844);
   */
  resize(width: number, height: number): void {
    assertShape({ width, height }, CONTEXT_KEYS.viewport, 'The size');
    tabOf(this).call('resize', { width, height }, { what: `resize to ${width} by ${height}` });
  }

  /**
   * Runs a function before the scripts of each page and frame that this user opens from now on.
   * It cannot see the test's variables: pass them as arguments, which must be JSON.
   * @example browser.addScript((now) => (Date.now = () => now), 1_700_000_000_000);
   */
  addScript<Args extends unknown[]>(code: (...args: Args) => unknown, ...args: Args): void {
    tabOf(this).call('addScript', { source: scriptFor(code, args) }, { what: 'add a script' });
  }

  /**
   * Runs an action, and gives the tab or window that it opened.
   * @example const help = browser.popup(() => $({ link: 'Help' }).click());
   */
  popup(action: () => unknown): Browser {
    const tab = tabOf(this);
    const { popups } = tab.call('tally', {}, { what: 'get a popup', isUnreported: true });
    action();
    const index = tab.call('popup', { index: popups }, { what: 'get a popup' });
    return new Browser(wholePage(new TabHandle(tab.user, index)));
  }

  /** Another tab of the same user, still blank. */
  newTab(): Browser {
    const tab = tabOf(this);
    return new Browser(
      wholePage(new TabHandle(tab.user, tab.call('openTab', {}, { what: 'open a tab' }))),
    );
  }

  /** Runs an action, and gives the file that it made the browser save. */
  download(action: () => unknown): Download {
    const tab = tabOf(this);
    const { downloads } = tab.call('tally', {}, { what: 'get a download', isUnreported: true });
    action();
    return tab.call('download', { index: downloads }, { what: 'get a download' });
  }

  /**
   * Stops here and opens the prompt, with no deadline running. It is an error without a terminal,
   * and when `CI` is set.
   */
  pause(): void {
    pause({ heading: 'Paused.', tab: tabOf(this) });
  }

  /** Closes a popup or a new tab. Those left open close when the feature ends. */
  close(): void {
    tabOf(this).call('closeTab', {}, { what: 'close the tab' });
  }
}
