import { freePort, listen } from '../../../base/system/ports';
import { createProfile } from '../browser-process';
import type { WebKitPrograms } from '../install/webkit-programs';
import type { WebKit } from './browser';
import type { HostSettings, TabEvent } from './host/messages';
import { Input } from './input';
import { corrector } from './inspector/corrections';
import { Relay } from './inspector/relay';
import type { Session } from './inspector/session';
import { InspectedView } from './inspector/view';
import { Host } from './processes/host';
import { WebDriver } from './processes/webdriver';
import { Tab } from './tabs/tab';

export interface Launch {
  programs: WebKitPrograms;
  scratch: string;
  /** What leads to the display. */
  env: NodeJS.ProcessEnv;
  isShown: boolean;
}

/** A view that only one of the host and the inspector has told of so far. */
interface Arrival {
  user?: string;
  inspected?: [InspectedView, Session];
  /** What the host has said of it meanwhile. */
  events: TabEvent[];
  tab: Promise<Tab>;
  resolve(tab: Tab): void;
}

let lastTab = 0;

/** One running WebKit: a host, its driver, and the relay between them. */
export class Instance {
  readonly input: Input;
  private readonly tabs = new Map<string, Tab>();
  private readonly arrivals = new Map<string, Arrival>();

  private constructor(
    private readonly browser: WebKit,
    readonly host: Host,
    private readonly driver: WebDriver,
    private readonly relay: Relay,
    isShown: boolean,
  ) {
    this.input = new Input(driver, host, isShown);
    host.onEvent = (event) => this.hear(event);
    relay.onView = (line) => {
      const inspected = new InspectedView(line);
      inspected.onPage = async (page) =>
        this.arrive(page.id.replace('page-', ''), { inspected: [inspected, page] });
    };
  }

  static async start(browser: WebKit, launch: Launch, settings: HostSettings): Promise<Instance> {
    const { programs, scratch, isShown } = launch;
    const inspectorsPort = await freePort();
    const relay = new Relay(inspectorsPort, corrector());
    const relaysPort = await listen(relay.server);
    const env = { ...launch.env, WEBKIT_INSPECTOR_SERVER: `127.0.0.1:${inspectorsPort}` };
    const host = new Host(
      programs.gjs,
      { ...settings, profile: createProfile(scratch), isShown },
      env,
    );
    const driver = new WebDriver(
      programs.driver,
      createProfile(scratch),
      await freePort(),
      relaysPort,
    );
    const instance = new Instance(browser, host, driver, relay, isShown);
    try {
      await host.process.started(host.ready);
      await driver.process.started(driver.openSession());
      await instance.input.start();
    } catch (error) {
      await instance.end();
      throw error;
    }
    return instance;
  }

  get ended(): Promise<unknown> {
    return Promise.race([this.host.process.tree.ended, this.driver.process.tree.ended]);
  }

  get openTabs(): Tab[] {
    return [...this.tabs.values()].filter(({ isClosed }) => !isClosed);
  }

  async openTab(user: string): Promise<Tab> {
    const view = await this.host.send('openTab', { user });
    const tab = this.tabs.get(view) ?? (await this.arrivalOf(view).tab);
    await tab.attached;
    return tab;
  }

  async removeUser(user: string): Promise<void> {
    for (const [view, tab] of this.tabs) {
      if (tab.user.id !== user) continue;
      tab.close();
      this.tabs.delete(view);
    }
    await this.host.send('removeUser', { user });
  }

  async end(): Promise<void> {
    this.relay.close();
    await Promise.all([this.host.process.end(), this.driver.end()]);
  }

  private hear(event: TabEvent): void {
    if (event.is === 'opened') return this.arrive(event.tab, { user: event.user });
    const tab = this.tabs.get(event.tab);
    if (tab) return tab.hear(event);
    const arrival = this.arrivals.get(event.tab);
    arrival?.events.push(event);
  }

  private arrivalOf(view: string): Arrival {
    if (!this.arrivals.has(view)) {
      let resolve: Arrival['resolve'] = () => {};
      const tab = new Promise<Tab>((settle) => (resolve = settle));
      this.arrivals.set(view, { events: [], tab, resolve });
    }
    return this.arrivals.get(view) as Arrival;
  }

  private arrive(view: string, half: Partial<Arrival>): void {
    const { user: id = '', inspected, events, resolve } = Object.assign(this.arrivalOf(view), half);
    const user = this.browser.users.get(id);
    if (!user || !inspected) return;
    this.arrivals.delete(view);
    const tab = new Tab(`tab-${++lastTab}`, view, user, this.host, ...inspected);
    this.tabs.set(view, tab);
    tab.emit('browsingContext.contextCreated', { context: tab.id, parent: null, userContext: id });
    for (const event of events) tab.hear(event);

    tab.attached.then(() => this.host.send('release', { tab: view })).catch(() => {});
    resolve(tab);
  }
}
