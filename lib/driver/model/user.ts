import { format } from 'node:util';
import type { ConsoleLine, DialogRecord } from '../../bridge/records';
import { Network } from '../network/network';
import type { BidiEvent, Protocol } from '../protocol/bidi';
import { fromRemote } from '../protocol/values';
import type { RunningBrowser } from './browser';
import { Changes } from './changes';
import type { Frame } from './frame';
import type { Tab } from './tab';

const MOST_LINES_KEPT = 500;

interface DownloadProgress {
  name: string;
  url: string;
  ended?: boolean;
  path?: string;
}

function toConsoleLine(entry: Protocol.Log.Entry): ConsoleLine {
  const text =
    'args' in entry ? format(...entry.args.map((value) => fromRemote(value))) : entry.text;
  return { level: entry.level, text: text ?? '', uncaught: entry.type === 'javascript' };
}

/** One simulated user: a user context with its tabs, and what has happened in them. */
export class User {
  /** The first tab, then popups in the order they opened. */
  readonly tabs: Tab[] = [];
  readonly network: Network;
  readonly dialogs: DialogRecord[] = [];
  readonly downloads: DownloadProgress[] = [];
  readonly console: ConsoleLine[] = [];
  readonly changes = new Changes();
  /** How to answer the next dialogs. */
  readonly answers: (boolean | string)[] = [];
  onConsole: (line: ConsoleLine) => void = () => {};
  onTabLost: (tab: Tab) => void = () => {};
  /** False where pages have no timers or events, so that the driver has to do the polling. */
  runsScripts = true;
  /** Set when a page did not answer in time. It may be looping, and so may hold up others. */
  stuck = false;
  isClosed = false;
  private readonly originsThatMayCopy = new Set<string>();

  constructor(
    readonly browser: RunningBrowser,
    readonly userContext: string,
  ) {
    this.network = new Network(browser.bidi, browser.interception);
  }

  lose(tab: Tab, reason: string): void {
    tab.close(reason);
    this.onTabLost(tab);
  }

  handle(event: BidiEvent, frame: Frame): void {
    const { method, params } = event;
    if (method === 'log.entryAdded') {
      const line = toConsoleLine(params);
      if (this.console.push(line) > MOST_LINES_KEPT) this.console.shift();
      this.onConsole(line);
    } else if (method === 'browsingContext.userPromptOpened') {
      this.answerDialog(params);
    } else if (method === 'browsingContext.downloadWillBegin') {
      this.downloads.push({ name: params.suggestedFilename, url: params.url });
    } else if (method === 'browsingContext.downloadEnd') {
      const download = this.downloads.find(({ url, ended }) => url === params.url && !ended);
      const path = (params.status === 'complete' && params.filepath) || undefined;
      if (download) Object.assign(download, { ended: true, path });
    } else if (method === 'browsingContext.contextDestroyed' && frame === frame.tab.top) {
      frame.tab.close('the tab was closed');
    } else if (method === 'browsingContext.navigationCommitted') {
      this.allowCopying(params.url);
    } else this.network.handle(event, frame.url);
    this.changes.notify();
  }

  /** A person's browser lets a Copy button work without asking, and a headless Chromium does not. */
  private allowCopying(url: string): void {
    const { origin = 'null' } = URL.parse(url) ?? {};
    if (origin === 'null' || this.originsThatMayCopy.has(origin)) return;
    this.originsThatMayCopy.add(origin);
    this.browser.bidi.tell('permissions.setPermission', {
      descriptor: { name: 'clipboard-write' },
      state: 'granted',
      origin,
      userContext: this.userContext,
    });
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
