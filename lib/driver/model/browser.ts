import type { Connection, Traits } from '../connectors/connection';
import { Interception } from '../network/interception';
import { Bidi, type BidiEvent } from '../protocol/bidi';
import type { ExtensionEvent } from '../protocol/extensions';
import { requestBegun, toRequestEvent } from '../protocol/request-events';
import { Frame } from './frame';
import type { PageCoverage } from './page-coverage';
import { Tab } from './tab';
import type { User } from './user';

function contextOf({ method, params }: BidiEvent): string | null | undefined {
  if (method === 'log.entryAdded' || method === 'script.message') return params.source.context;
  return 'context' in params ? params.context : undefined;
}

/** A running browser. It passes each event to the frame and the user that it concerns. */
export class RunningBrowser {
  readonly bidi: Bidi;
  readonly traits: Traits;
  readonly interception: Interception;
  /** By user context. */
  readonly users = new Map<string, User>();
  readonly frames = new Map<string, Frame>();
  /** Those whose input or pages may have changed the clipboard or the screen. */
  desktopUsers = new Set<User>();
  /** The tab whose window was last brought to the front, while it is known to be there. */
  inFront: Tab | undefined;
  coverage: PageCoverage | undefined;
  private windowsOpened = 0;

  constructor(
    readonly connection: Connection,
    readonly isHeaded: boolean,
  ) {
    this.traits = connection.traits;
    this.bidi = new Bidi(connection.transport);
    this.interception = new Interception(this.bidi);
    this.bidi.onEvent = (event) => this.dispatch(event);
    this.bidi.onExtensionEvent = (event) => this.dispatchExtension(event);
    connection.transport.onCrash = (context, reason = 'the tab crashed') => {
      const frame = this.frames.get(context);
      if (!frame) return;
      frame.tab.hasCrashed = true;
      frame.tab.user.lose(frame.tab, reason);
    };
  }

  get isWornOut(): boolean {
    return this.windowsOpened >= (this.connection.mostWindows ?? Infinity);
  }

  /** The open tabs of all users. */
  get tabs(): Tab[] {
    return [...this.users.values()].flatMap(({ tabs }) => tabs.filter(({ closed }) => !closed));
  }

  /** A tab's frames, with its own first. */
  framesOf(tab: Tab): Frame[] {
    const isInner = (frame: Frame): boolean => frame.tab === tab && !!frame.parent;
    return [tab.top, ...[...this.frames.values()].filter(isInner)];
  }

  async stop(reason = 'the browser was closed'): Promise<void> {
    this.bidi.close(reason);
    await this.connection.close();
  }

  /** The tab with this id. Its creation may or may not have been announced yet. */
  tabFor(id: string, user: User): Tab {
    const known = this.frames.get(id);
    if (known) return known.tab;
    const tab = new Tab(id, user);
    this.windowsOpened++;
    this.frames.set(id, tab.top);
    user.tabs.push(tab);
    return tab;
  }

  frameFor(id: string, parent: Frame): Frame {
    const frame = this.frames.get(id) ?? new Frame(id, parent.tab, parent);
    this.frames.set(id, frame);
    return frame;
  }

  forget(gone: (frame: Frame) => boolean): void {
    for (const frame of this.frames.values()) if (gone(frame)) this.frames.delete(frame.id);
  }

  private dispatch(event: BidiEvent): void {
    if (/\.context(Created|Destroyed)$/.test(event.method)) this.inFront = undefined;
    if (event.method === 'browsingContext.contextCreated') {
      const { context, parent, userContext } = event.params;
      const [parentFrame, user] = [this.frames.get(parent ?? ''), this.users.get(userContext)];
      if (parentFrame) this.frameFor(context, parentFrame);
      else if (user && !parent) this.tabFor(context, user);
    }
    if (event.method === 'browsingContext.downloadEnd')
      for (const user of this.users.values()) user.endDownload(event.params);
    const frame = this.frames.get(contextOf(event) ?? '');
    if (!frame && this.traits.remote) this.trackWorkersRequest(event);
    if (!frame) return this.interception.release(event);
    frame.handle(event);
    const { requests, actions } = frame.tab;
    const ofRequest = toRequestEvent(event);
    if (ofRequest) requests.handle(ofRequest, Date.now());
    if (event.method === 'browsingContext.load') requests.noteLoad();
    if (frame.gone || event.method === 'browsingContext.navigationCommitted') {
      const isGone = (id: string): boolean => this.frames.get(id)?.isWithin(frame) ?? true;
      requests.dropFrames(isGone);
      if (!frame.parent) actions.noteNewPage(Date.now());
    }
    frame.tab.user.handle(event, frame);
    if (frame.gone) this.frames.delete(frame.id);
    frame.tab.changes.notify();
  }

  /** ChromeDriver does not say whose a worker's request is, so it may be any tab's. */
  private trackWorkersRequest(event: BidiEvent): void {
    const ofRequest = !contextOf(event) && toRequestEvent(event);
    if (!ofRequest) return;
    for (const tab of this.tabs) {
      tab.requests.handle(ofRequest, Date.now());
      tab.changes.notify();
    }
  }

  private dispatchExtension({ method, params }: ExtensionEvent): void {
    if (method === 'specford:unreportedRequest') {
      const routes = this.users.get(params.userContext)?.network.routes;
      const [route] = routes?.matching(params.method, params.url) ?? [];
      const { kind = 'the requests of a shared worker or a service worker' } = params;
      const why = `${this.traits.name} cannot route ${kind}`;
      return route && routes?.reportMiss(route, `${params.method} ${params.url}`, why);
    }
    const frame = this.frames.get(params.context);
    if (method === 'specford:requestPaused') {
      const user = frame?.tab.user ?? this.users.get(params.userContext ?? '');
      if (user) void user.network.answer(params.request, params.context, frame?.url ?? '');
      else this.bidi.tell('network.continueRequest', { request: params.request.request });
    }
    if (!frame) return;
    const { requests, user, changes } = frame.tab;
    if (method === 'specford:requestBegun') {
      requests.handle(requestBegun(params.request, frame.id), Date.now());
      user.network.noteBegun(params.request, frame.id, params.sentAt);
      user.changes.notify();
    } else if (method === 'specford:requestEnded') {
      requests.handle({ is: 'ended', id: params.request }, Date.now());
    } else if (method === 'specford:workerSocketOpened') {
      const { routes } = user.network;
      const [route] = routes.matching('GET', params.url, true);
      if (route) routes.reportMiss(route, params.url, "a worker's WebSocket cannot be routed");
    } else if (method === 'specford:unseenWorkerHeard') {
      user.network.routes.reportAllMissed(
        `whatever the page's ${params.worker} has requested`,
        `${this.traits.name} can neither route nor see that`,
      );
    }
    changes.notify();
  }
}
