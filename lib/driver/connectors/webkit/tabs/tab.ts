import { setImmediate as nextTurn } from 'node:timers/promises';
import type { TabEvent } from '../host/messages';
import type { Session } from '../inspector/session';
import type { InspectedView } from '../inspector/view';
import { watchWorkers } from '../inspector/workers';
import type { Host } from '../processes/host';
import { TabConsole } from '../scripts/console';
import { Nodes } from '../scripts/nodes';
import { Frames } from './frames';
import type { Owner } from './owner';
import { Requests } from './requests';

const ALL_REQUESTS = { url: '', stage: 'request', isRegex: true };

const CANNOT_STAY = 'WebKit cannot stay on a page that asks before it is left';

/** A view, as the inspector and the host tell of it together. */
export class Tab {
  readonly frames: Frames;
  readonly requests = new Requests(this);
  /** Settles once nothing that it does is missed. */
  readonly attached: Promise<void>;
  isClosed = false;
  bypassesCache = false;
  dialog: { type: string; closed: Promise<void>; close(): void } | undefined;
  private provisional: Session | undefined;
  private readonly console = new TabConsole(this);
  private readonly nodes = new WeakMap<Session, Nodes>();
  private readonly intercepting = new WeakSet<Session>();
  /** The frames with a navigation that is due at once. */
  private readonly scheduled = new Set<string>();
  private decisions = 0;
  private decisionsSeen = 0;

  constructor(
    readonly id: string,
    /** What the host calls it. */
    readonly view: string,
    readonly user: Owner,
    readonly host: Host,
    inspected: InspectedView,
    page: Session,
  ) {
    this.frames = new Frames(this, page);
    inspected.onPage = (next) => this.watch((this.provisional = next));
    inspected.onCommit = (next) => {
      this.provisional = undefined;
      this.scheduled.clear();
      this.frames.top.closeRealms();
      this.frames.top.page = next;
    };
    inspected.onPageGone = (gone) => {
      this.requests.forget(gone);
      if (gone !== this.provisional) return;
      this.provisional = undefined;
      this.frames.top.giveUp();
    };
    this.attached = this.watch(page);
  }

  get isChangingProcess(): boolean {
    return !!this.provisional;
  }

  emit(method: string, params: object): void {
    if (!this.isClosed) this.user.browser.emit(method, params);
  }

  nodesOf(page: Session): Nodes {
    if (!this.nodes.has(page)) this.nodes.set(page, new Nodes(page));
    return this.nodes.get(page) as Nodes;
  }

  /** Gives its pages what the user's settings now are. */
  async configure(): Promise<void> {
    const pages = [this.frames.top.page, this.provisional ?? []].flat();
    await Promise.allSettled(pages.map((page) => this.configurePage(page)));
  }

  /**
   * Settles once each navigation that the page has asked for has been announced. WebKit begins one
   * only after a timer and the host's decision, which a page's answer would overtake.
   */
  async caughtUp(asksPage = false): Promise<void> {
    // The host's lines are read in the same turn as the inspector's.
    await nextTurn();
    for (let mustAsk = asksPage; !this.isClosed;) {
      const isScheduled = this.scheduled.size > 0;
      if (!mustAsk && !isScheduled && this.decisionsSeen === this.decisions) break;
      const { decisions } = this;
      const { page } = this.frames.top;
      // A decision for another site goes by way of the network process.
      if (decisions !== this.decisionsSeen)
        await this.host.send('awaitNetwork', { user: this.user.id }).catch(() => {});
      await page
        .send('Runtime.releaseObjectGroup', { objectGroup: 'none' })
        .catch(() => this.scheduled.clear());
      await nextTurn();
      this.decisionsSeen = Math.max(this.decisionsSeen, decisions);
      mustAsk = isScheduled;
    }
    for (const frame of this.frames.all) frame.announce();
    await this.console.passedOn;
  }

  /** Under automation WebKit leaves without asking, so the question is put afterwards. */
  announceLeaveGuard(): void {
    this.emit('browsingContext.userPromptOpened', {
      context: this.id,
      type: 'beforeunload',
      message: '',
    });
  }

  announceWorker(worker: string): void {
    this.emit('specford:unseenWorkerHeard', { context: this.id, worker });
  }

  answerLeaveGuard(leaves: boolean): void {
    if (!leaves) this.user.browser.onCrash(this.id, CANNOT_STAY);
  }

  close(): void {
    this.frames.remove(this.frames.top);
    this.dialog?.close();
    this.isClosed = true;
  }

  hear(event: TabEvent): void {
    const context = this.id;
    if (event.is === 'navigating') this.decisions++;
    else if (event.is === 'closed') this.close();
    else if (event.is === 'crashed') this.user.browser.onCrash(context);
    else if (event.is === 'dialog') {
      let close = (): void => {};
      const closed = new Promise<void>((resolve) => (close = resolve));
      const { type, message, defaultValue } = event;
      this.dialog = { type, closed, close };
      this.emit('browsingContext.userPromptOpened', { context, type, message, defaultValue });
    } else if (event.is === 'downloadBegun') {
      const { url, name: suggestedFilename, isInspected } = event;
      const kind = 'a link that has the download attribute';
      const request = { userContext: this.user.id, method: 'GET', url, kind };
      if (!isInspected && /^https?:/.test(url)) this.emit('specford:unreportedRequest', request);
      this.emit('browsingContext.downloadWillBegin', { context, url, suggestedFilename });
    } else if (event.is === 'downloadEnded') {
      const { url, path: filepath } = event;
      const status = filepath ? 'complete' : 'canceled';
      // By now the tab may have closed.
      this.user.browser.emit('browsingContext.downloadEnd', { context, url, status, filepath });
    }
  }

  private async watch(page: Session): Promise<void> {
    page.on('Page.frameScheduledNavigation', ({ frameId, delay }) => {
      if (delay === 0) this.scheduled.add(frameId);
    });
    for (const event of ['Page.frameClearedScheduledNavigation', 'Page.frameDetached'] as const)
      page.on(event, ({ frameId }) => this.scheduled.delete(frameId));
    this.requests.watch(page);
    this.console.watch(page);
    watchWorkers(page, (worker) => this.console.watch(worker, true));
    page.tell('Page.enable');
    await this.frames.watch(page);
    const enabled = ['Runtime', 'Network', 'Console', 'Worker'].map((domain) =>
      page.send(`${domain}.enable`),
    );
    await Promise.all([...enabled, this.configurePage(page)]);
  }

  private async configurePage(page: Session): Promise<void> {
    const { headers, media, isOffline, collectors, browser } = this.user;
    const sent = [
      ...Object.entries(media).map(([name, value]) =>
        page.send('Page.overrideUserPreference', { name, value }),
      ),
      page.send('Network.setResourceCachingDisabled', { disabled: this.bypassesCache }),
    ];
    if (headers) sent.push(page.send('Network.setExtraHTTPHeaders', { headers }));
    // With a collector, it keeps a navigation from overtaking the reading of a body.
    const intercepts = isOffline || browser.isPausing || collectors.size > 0;
    // It stays on, since turning it off would let go of requests that a route is holding.
    if (intercepts && !this.intercepting.has(page)) {
      this.intercepting.add(page);
      sent.push(page.send('Network.setInterceptionEnabled', { enabled: true }));
      sent.push(page.send('Network.addInterception', ALL_REQUESTS));
    }
    await Promise.all(sent);
  }
}
