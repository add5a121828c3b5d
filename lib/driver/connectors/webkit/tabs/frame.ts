import { BidiError } from '../../../protocol/bidi';
import { SANDBOX } from '../../../protocol/page-script';
import type { Session } from '../inspector/session';
import type { Realm } from '../scripts/realm';
import type { Tab } from './tab';

const NO_SCRIPTS = 'WebKit cannot look into a page whose scripts are blocked, as by a sandbox';

let lastNavigation = 0;

export interface Realms {
  page?: Realm;
  sandbox?: Realm;
}

interface Navigation {
  id: string;
  destination: string | undefined;
  isAnnounced?: boolean;
  hasRequest?: boolean;
  /** The address of its latest request, until that has a response. */
  unanswered?: string;
  hasFailed?: boolean;
}

/** One frame, whose navigations it tells of as BiDi does. */
export class Frame {
  url = 'about:blank';
  realms: Realms = {};
  /** One that has begun, and has no document yet. It is announced once its address is known. */
  navigation: Navigation | undefined;
  /** The address that the driver is sending it to. */
  private destination: URL | undefined;
  /** The navigation that brought the document, until that has loaded. */
  private loading: string | undefined;

  constructor(
    readonly tab: Tab,
    readonly id: string,
    public page: Session,
    readonly parent?: Frame,
  ) {}

  async headingFor(destination: URL, navigate: () => Promise<void>): Promise<void> {
    this.destination = destination;
    // The driver may have seen the page arrive, and have asked for the next.
    await navigate().finally(() => {
      if (this.destination === destination) this.destination = undefined;
    });
  }

  begin(): void {
    // The error page that follows belongs to the same navigation.
    if (this.navigation?.hasFailed) return;
    this.giveUp();
    this.navigation = { id: `navigation-${++lastNavigation}`, destination: this.destination?.href };
  }

  announce(url?: string): void {
    if (!this.navigation || this.navigation.isAnnounced) return;
    this.navigation.isAnnounced = true;
    this.emit('navigationStarted', this.navigation.id, url);
  }

  request(url: string): void {
    this.announce(url);
    if (this.navigation) Object.assign(this.navigation, { hasRequest: true, unanswered: url });
  }

  /** Ends a navigation that has brought no document. */
  giveUp(): void {
    if (this.navigation?.hasFailed) return;
    if (this.navigation?.isAnnounced) this.emit('navigationAborted', this.navigation.id);
    this.navigation = undefined;
  }

  commit(url: string): void {
    if (!this.navigation) this.begin();
    this.announce(url);
    if (!this.parent) this.noteStandIn(url);
    // The driver knows an error page by such an address, and keeps the one that failed.
    const told = this.navigation?.hasFailed ? 'about:neterror' : url;
    this.loading = this.navigation?.id;
    this.navigation = undefined;
    this.url = url;
    this.emit('navigationCommitted', this.loading, told);
  }

  noteLoad(): void {
    if (this.loading) this.emit('load', this.loading, this.url);
    this.loading = undefined;
  }

  noteLife(realm: Realm, type: string, address: string): void {
    this.noteAddress(realm, address);
    if (type === 'beforeunload') this.tab.announceLeaveGuard();
    if (type === 'load') this.noteLoad();
    if (type === 'DOMContentLoaded') this.emit('domContentLoaded', this.loading, this.url);
  }

  /** The inspector says nothing of a move within a document, so each answer has the address. */
  noteAddress(realm: Realm, address: string): void {
    if (address === this.url || !Object.values(this.realms).includes(realm)) return;
    this.url = address;
    this.emit('historyUpdated', undefined, address);
  }

  closeRealms(): void {
    for (const realm of [this.realms.page, this.realms.sandbox]) realm?.close();
    this.realms = {};
  }

  async realm(isSandbox: boolean): Promise<Realm> {
    const world = isSandbox ? 'sandbox' : 'page';
    await this.tab.attached;
    if (!this.realms[world]) await this.enter(isSandbox);
    const realm = this.realms[world];
    if (!realm) throw new BidiError('no such frame', NO_SCRIPTS);
    return realm;
  }

  /** A world comes into being only when a script touches it, which none has in a first, empty document. */
  private async enter(isSandbox: boolean): Promise<void> {
    const { tab, parent, page } = this;
    if (parent) {
      const outer = await parent.realm(isSandbox);
      await outer.evaluate('for (let at = 0; at < length; at++) window[at].closed');
    } else if (isSandbox) await tab.host.send('enterWorld', { tab: tab.view, world: SANDBOX });
    await page.send('Runtime.evaluate', { expression: '0' });
  }

  /** For an address that it will not ask for, or a redirect that it will not follow, WebKit shows an empty page. */
  private noteStandIn(shown: string): void {
    const { navigation } = this;
    if (!navigation || navigation.hasFailed) return;
    const { id, unanswered, destination } = navigation;
    const url = unanswered ?? (shown === 'about:blank' ? destination : undefined);
    if (!url || !/^https?:/i.test(url)) return;
    navigation.hasFailed = true;
    this.tab.requests.refuse(this, id, url);
  }

  private emit(event: string, navigation: string | undefined, url?: string): void {
    this.tab.emit(`browsingContext.${event}`, {
      context: this.id,
      navigation: navigation ?? null,
      url,
    });
  }
}
