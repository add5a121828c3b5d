import type { BrowserSettings } from '../../bridge/calls';
import { Bidi, type BidiEvent } from '../protocol/bidi';
import { connect } from '../connectors/connect';
import { SESSION_CAPABILITIES, type Connection, type Traits } from '../connectors/connection';
import { Frame } from './frame';
import { Interception } from '../network/interception';
import { INSTALL, SANDBOX } from '../protocol/page-script';
import { SpareUser } from '../users/spare-user';
import { Tab } from './tab';
import type { User } from './user';

const EVENTS: [string, ...string[]] = [
  'browsingContext',
  'log.entryAdded',
  'network.beforeRequestSent',
  'network.responseStarted',
  'network.fetchError',
  'network.authRequired',
];

function contextOf({ method, params }: BidiEvent): string | null | undefined {
  if (method === 'log.entryAdded') return params.source.context;
  return 'context' in params ? params.context : undefined;
}

/** A running browser. It passes each event to the frame and the user that it concerns. */
export class Browser {
  readonly bidi: Bidi;
  readonly traits: Traits;
  readonly interception: Interception;
  readonly spareUser = new SpareUser(this);
  /** By user context. */
  readonly users = new Map<string, User>();
  readonly frames = new Map<string, Frame>();

  private inFront: Tab | undefined;

  private constructor(
    private readonly connection: Connection,
    readonly settings: BrowserSettings,
  ) {
    this.traits = connection.traits;
    this.bidi = new Bidi(connection.transport);
    this.interception = new Interception(this.bidi);
    this.bidi.onEvent = (event) => this.dispatch(event);
    connection.transport.onCrash = (context) => {
      const frame = this.frames.get(context);
      frame?.tab.user.lose(frame.tab, 'the tab crashed');
    };
  }

  static async start(settings: BrowserSettings): Promise<Browser> {
    const browser = new Browser(await connect(settings), settings);
    const { bidi, connection } = browser;
    try {
      if (connection.needsSession) {
        await bidi.send('session.new', { capabilities: { alwaysMatch: SESSION_CAPABILITIES } });
      }
      await Promise.all([
        bidi.send('session.subscribe', { events: EVENTS }),
        bidi.send('script.addPreloadScript', { functionDeclaration: INSTALL, sandbox: SANDBOX }),
        browser.traits.promptsForCredentials && browser.interception.acquire('authRequired'),
      ]);
    } catch (error) {
      await browser.stop();
      throw error;
    }
    return browser;
  }

  async stop(reason = 'the browser was closed'): Promise<void> {
    this.bidi.close(reason);
    await this.connection.close();
  }

  /** Where that matters, puts a tab's window in front for the input that follows. */
  async focus(tab: Tab): Promise<void> {
    if (!this.traits.hasOneFocus || this.inFront === tab) return;
    this.inFront = tab;
    await this.bidi.send('browsingContext.activate', { context: tab.top.id });
  }

  /** The tab with this id. Its creation may or may not have been announced yet. */
  tabFor(id: string, user: User): Tab {
    const known = this.frames.get(id);
    if (known) return known.tab;
    const tab = new Tab(id, user);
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
    const frame = this.frames.get(contextOf(event) ?? '');
    if (!frame) return this.interception.release(event);
    frame.handle(event);
    frame.tab.user.handle(event, frame);
    if (frame.gone) this.frames.delete(frame.id);
    frame.tab.changed.flash();
  }
}
