import { within } from '../base/within';
import type { BrowserSettings, UserSettings } from '../bridge/calls';
import type { CoveredScript } from '../bridge/records';
import { CallFailure } from './call-failure';
import type { RunningBrowser } from './model/browser';
import { PageCoverage } from './model/page-coverage';
import type { User } from './model/user';
import { startBrowser } from './start-browser';
import { closeUser } from './users/close-user';
import { UserSupply } from './users/user-supply';

const CLOSE_TIMEOUT = 5000;

/** Keeps a browser running for the users that are open, and starts another if it is lost or worn out. */
export class BrowserKeeper {
  readonly users = new Map<number, Promise<User>>();
  /** What `--coverage` has counted and not yet passed on, in this browser and those before it. */
  readonly covered: CoveredScript[] = [];
  onBrowserLost: (failure: CallFailure) => void = () => {};
  private settings: BrowserSettings | undefined;
  private browser: Promise<RunningBrowser> | undefined;
  private readonly supplies = new WeakMap<RunningBrowser, UserSupply>();
  private retiring: Promise<unknown> = Promise.resolve();

  start(settings = this.settings as BrowserSettings): Promise<RunningBrowser> {
    if (JSON.stringify(settings) !== JSON.stringify(this.settings)) void this.stop();
    this.settings = settings;
    if (this.browser) return this.browser;
    const starting = startBrowser(settings).then((browser) => {
      if (settings.coverage) browser.coverage = new PageCoverage(browser.bidi, this.covered);
      this.supplies.set(browser, new UserSupply(browser));
      browser.bidi.onClose = (failure) => {
        if (this.browser !== starting) return;
        void this.stop();
        this.onBrowserLost(failure);
      };
      return browser;
    });
    starting.catch(() => this.browser === starting && (this.browser = undefined));
    return (this.browser = starting);
  }

  /** A session that may not last another feature is given up first. */
  async startFeature(settings: BrowserSettings): Promise<RunningBrowser> {
    if ((await this.running())?.connection.session?.isOld()) await this.stop();
    const browser = await this.start(settings);
    browser.connection.session?.beginFeature();
    return browser;
  }

  async running(): Promise<RunningBrowser | undefined> {
    return this.browser?.catch(() => undefined);
  }

  async stop(): Promise<void> {
    const { browser } = this;
    this.browser = undefined;
    const stopped = browser?.then((running) => running.stop()).catch(() => {});
    await (this.retiring = Promise.all([this.retiring, stopped]));
  }

  openUser(id: number, settings: UserSettings): Promise<User> {
    const opening = this.start().then((browser) => this.supplyOf(browser).take(settings));
    opening.catch(() => {});
    this.users.set(id, opening);
    return opening;
  }

  user(id: number): Promise<User> {
    return this.users.get(id) ?? Promise.reject(new CallFailure('its context was closed'));
  }

  /** Returns before the browser has finished, unless it is worn out or the user's page may be holding it up. */
  async closeUser(id: number): Promise<void> {
    const opening = this.users.get(id);
    this.users.delete(id);
    const user = await within(CLOSE_TIMEOUT, Promise.resolve(opening)).catch(() => undefined);
    if (!user) return void opening?.then(closeUser).catch(() => {});
    await user.browser.coverage?.gather();
    const closing = this.supplyOf(user.browser)
      .giveBack(user)
      .catch(() => {});
    if (user.browser.isWornOut && this.users.size === 0) return this.replace();
    if (!user.stuck) return;
    // A looping page can share its process with pages that come later.
    if (this.users.size === 0) await this.stop();
    else await within(CLOSE_TIMEOUT, closing);
  }

  /** Users are closed between tests, so no test pays for the start. The next user hears if it fails. */
  private async replace(): Promise<void> {
    await this.stop();
    await this.start().catch(() => {});
  }

  private supplyOf(browser: RunningBrowser): UserSupply {
    return this.supplies.get(browser) as UserSupply;
  }
}
