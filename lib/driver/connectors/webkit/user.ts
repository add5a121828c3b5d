import { DEFAULT_VIEWPORT } from '../../default-viewport';
import { BidiError } from '../../protocol/bidi';
import type { WebKit } from './browser';
import type { HostSettings, PreloadScript, UserSettings } from './host/messages';
import type { Body } from './inspector/protocol';
import type { Instance } from './instance';
import { DRAG_SCRIPTS, LIFE_SCRIPT, offlineScript, WORKER_SCRIPT } from './scripts/preload';
import type { Owner } from './tabs/owner';
import type { Tab } from './tabs/tab';

/** A user context. Its options are gathered until its first tab, since some of them choose its host. */
export class User implements Owner {
  readonly hostSettings: HostSettings = {};
  readonly settings: Omit<UserSettings, 'scripts'>;
  readonly scripts = new Map<string, PreloadScript>();
  readonly media: Record<string, string> = {};
  readonly collectors = new Set<string>();
  readonly bodies = new Map<string, Promise<Body>>();
  headers: Record<string, string> | undefined;
  instance: Instance | undefined;

  constructor(
    readonly browser: WebKit,
    readonly id: string,
    acceptsInsecureCerts: boolean,
  ) {
    this.settings = { viewport: DEFAULT_VIEWPORT, permissions: [], isOffline: false };
    if (acceptsInsecureCerts) this.hostSettings.acceptsInsecureCerts = true;
  }

  get isOffline(): boolean {
    return this.settings.isOffline;
  }

  get tabs(): Tab[] {
    return this.instance?.openTabs.filter(({ user }) => user === this) ?? [];
  }

  /** Tells the host of its settings, if it has one yet. */
  async apply(): Promise<void> {
    const scripts = [
      LIFE_SCRIPT,
      WORKER_SCRIPT,
      ...DRAG_SCRIPTS,
      ...this.browser.scripts.values(),
      ...this.scripts.values(),
    ];
    if (this.isOffline) scripts.push({ source: offlineScript(true, false) });
    const settings = { ...this.settings, scripts };
    await this.instance?.host.send('setUser', { user: this.id, settings });
  }

  async setOffline(isOffline: boolean): Promise<void> {
    const [socket] = this.tabs.flatMap(({ requests }) => [...requests.workersSockets.values()]);
    if (isOffline && socket)
      throw new BidiError(
        'invalid argument',
        `it cannot cut off a worker's WebSocket, and one has opened ${socket}`,
      );
    this.settings.isOffline = isOffline;
    await Promise.all([this.apply(), ...this.tabs.map((tab) => tab.configure())]);
    const realms = this.tabs.flatMap(({ frames }) =>
      frames.all.flatMap(({ realms: { page } }) => page ?? []),
    );
    await Promise.allSettled(realms.map((realm) => realm.evaluate(offlineScript(isOffline, true))));
  }
}
