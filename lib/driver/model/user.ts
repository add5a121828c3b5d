import { INPUT_LANDED } from '../../base/observing/input-landed';
import type { UserSettings } from '../../bridge/calls';
import type { ConsoleLine, DialogRecord } from '../../bridge/records';
import type { ClockState, IdleSettings } from '../../bridge/work';
import { LONGEST_TIMER } from '../idle/timings';
import { Network } from '../network/network';
import { droppedCookiesOf, takeCookies } from '../network/take-cookies';
import type { BidiEvent, Protocol } from '../protocol/bidi';
import { fromRemote } from '../protocol/values';
import type { RunningBrowser } from './browser';
import { ChangeSignal } from './change-signal';
import type { Frame } from './frame';
import { PageLog } from './page-log';
import type { Tab } from './tab';

interface DownloadProgress {
  name: string;
  url: string;
  context: string;
  ended?: boolean;
  path?: string;
}

/** One simulated user: a user context with its tabs, and what has happened in them. */
export class User {
  /** The first tab, then popups in the order they opened. */
  readonly tabs: Tab[] = [];
  readonly network: Network;
  readonly dialogs: DialogRecord[] = [];
  readonly downloads: DownloadProgress[] = [];
  readonly log = new PageLog();
  readonly changes = new ChangeSignal();
  /** How to answer the next dialogs. */
  readonly answers: (boolean | string)[] = [];
  onConsole: (line: ConsoleLine) => void = () => {};
  onTabLost: (tab: Tab) => void = () => {};
  /** Set while a person is being recorded, who answers the dialogs. */
  onPersonsEvent: ((event: BidiEvent, frame: Frame) => void) | undefined;
  /** Listeners for what scripts in the pages send, by channel. */
  readonly channels = new Map<string, (data: unknown, frame: Frame) => void>([
    [INPUT_LANDED, (token, frame) => (frame.landedTry = token as number)],
  ]);
  /** The browser keeps these until they are removed, even when the user has gone. */
  readonly preloadScripts = new Map<string | symbol, string>();
  /** Granted to each origin as it is met, where they cannot be granted to all at once. */
  permissions: string[] = [];
  /** Each ends one wait's keeping of responses. */
  readonly responseKeepers: (() => void)[] = [];
  /** Set once a route needs to see requests that the cache would answer. */
  bypassesCache = false;
  /** Told of each request that `--shake` holds back. */
  onDelay: (name: string, delay: number) => void = () => {};
  settings: UserSettings = {};
  /** Set once its pages have a clock of their own. */
  clock: ClockState | undefined;
  /** Known once a page has been asked for it. */
  userAgent: string | undefined;
  runsScripts = true;
  /** Set when a page did not answer in time. It may be looping, and so may hold up others. */
  stuck = false;
  /** What it has done that rules out recycling its tab. */
  unwipeable: string | undefined;
  isClosed = false;
  private readonly permitted = new Map<string, Promise<unknown>>();

  constructor(
    readonly browser: RunningBrowser,
    readonly userContext: string,
    /** How many users have had its first tab before it. */
    readonly earlierUses = 0,
  ) {
    const { bidi, interception, traits } = browser;
    this.network = new Network(bidi, interception, traits.reachesPartsBy, (url, answer) =>
      takeCookies(bidi, userContext, url, droppedCookiesOf(answer, traits.dropsCookiesOf)),
    );
  }

  /** Somebody who is watching wants to see them, and a test's own clock is the test's to move. */
  get skipsAnimations(): boolean {
    return (
      this.runsScripts &&
      this.settings.animations !== 'real' &&
      !this.browser.isHeaded &&
      !this.clock
    );
  }

  get idle(): IdleSettings {
    const { timers = LONGEST_TIMER, ignore = [] } = this.settings.idle ?? {};
    return { timers, ignore };
  }

  /** By now the tab that began the download may have closed. */
  endDownload(end: Protocol.BrowsingContext.DownloadEndParams): void {
    const download = this.downloads.find(
      ({ url, context, ended }) => url === end.url && context === end.context && !ended,
    );
    if (!download) return;
    const path = (end.status === 'complete' && end.filepath) || undefined;
    Object.assign(download, { ended: true, path });
    this.changes.notify();
  }

  lose(tab: Tab, reason: string): void {
    tab.close(reason);
    this.onTabLost(tab);
  }

  handle(event: BidiEvent, frame: Frame): void {
    const { method, params } = event;
    this.onPersonsEvent?.(event, frame);
    if (method === 'log.entryAdded') {
      const [mark, data] = 'args' in params ? params.args : [];
      const listener = mark?.type === 'string' && this.channels.get(mark.value);
      if (listener && data) return listener(fromRemote(data), frame);
      this.onConsole(this.log.add(params, this.browser.traits.logsNoticesAsErrors));
    } else if (method === 'browsingContext.userPromptOpened') {
      if (!this.onPersonsEvent) this.answerDialog(params);
    } else if (method === 'browsingContext.downloadWillBegin') {
      this.downloads.push({
        name: params.suggestedFilename,
        url: params.url,
        context: params.context,
      });
    } else if (method === 'browsingContext.contextDestroyed' && frame === frame.tab.top) {
      frame.tab.close('the tab was closed');
    } else if (method === 'script.message') {
      this.channels.get(params.channel)?.(fromRemote(params.data), frame);
    } else if (method === 'browsingContext.navigationCommitted') {
      void this.permit(params.url);
    } else if (method === 'browsingContext.contextCreated') {
      if (this.bypassesCache && !frame.parent) void this.bypassCacheIn([frame.tab]);
    } else this.network.handle(event, frame.url);
    if (method === 'network.beforeRequestSent' && params.navigation && this.permissions.length > 0)
      void this.permit(params.request.url);
    this.changes.notify();
  }

  /** Grants an origin the user's permissions. Settles once the browser has them. */
  async permit(url: string): Promise<void> {
    const { origin = 'null' } = URL.parse(url) ?? {};
    if (origin === 'null') return;
    const grant = (name: string): Promise<unknown> =>
      this.browser.bidi.send('permissions.setPermission', {
        descriptor: { name },
        state: 'granted',
        origin,
        userContext: this.userContext,
      });
    // A person's browser lets a Copy button work without asking, and a headless Chromium does not.
    const names = ['clipboard-write', ...this.permissions];
    if (!this.permitted.has(origin))
      this.permitted.set(origin, Promise.allSettled(names.map(grant)));
    await this.permitted.get(origin);
  }

  async bypassCacheIn(tabs: Tab[]): Promise<void> {
    await Promise.allSettled(
      tabs.map(({ top }) =>
        this.browser.bidi.send('network.setCacheBehavior', {
          cacheBehavior: 'bypass',
          contexts: [top.id],
        }),
      ),
    );
  }

  private answerDialog(dialog: Protocol.BrowsingContext.UserPromptOpenedParameters): void {
    const type = `${dialog.type}` as const;
    // An alert asks nothing, so it must not use up the answer meant for a question after it.
    const answer = (type === 'alert' ? undefined : this.answers.shift()) ?? true;
    this.dialogs.push({ type, message: dialog.message, accepted: answer !== false });
    this.browser.bidi.tell('browsingContext.handleUserPrompt', {
      context: dialog.context,
      accept: answer !== false,
      ...(type === 'prompt' && {
        userText: typeof answer === 'string' ? answer : dialog.defaultValue,
      }),
    });
  }
}
