import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { format } from 'node:util';
import type { ConsoleLine, DialogRecord } from '../../bridge/records';
import { Beacon } from './changes';
import type { BidiEvent, Protocol } from '../protocol/bidi';
import type { Browser } from './browser';
import type { Frame } from './frame';
import { Network } from '../network/network';
import type { Tab } from './tab';
import { fromRemote } from '../protocol/values';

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

/** One simulated person: a user context with its tabs, and what has happened in them. */
export class User {
  /** The first tab, then popups in the order they opened. */
  readonly tabs: Tab[] = [];
  readonly network: Network;
  readonly dialogs: DialogRecord[] = [];
  readonly downloads: DownloadProgress[] = [];
  readonly console: ConsoleLine[] = [];
  readonly changed = new Beacon();
  /** How to answer the next dialogs. */
  readonly answers: (boolean | string)[] = [];
  onConsole: (line: ConsoleLine) => void = () => {};
  onTabLost: (tab: Tab) => void = () => {};
  /** False where pages have no timers or events, so that the driver has to do the polling. */
  lively = true;
  /** Set when a page did not answer in time. It may be looping, and so may hold up others. */
  stuck = false;

  private constructor(
    readonly browser: Browser,
    readonly userContext: string,
  ) {
    this.network = new Network(browser);
  }

  static async create(browser: Browser, acceptInsecureCerts = false): Promise<User> {
    const { bidi } = browser;
    const { userContext } = await bidi.send(
      'browser.createUserContext',
      acceptInsecureCerts ? { acceptInsecureCerts } : {},
    );
    const user = new User(browser, userContext);
    browser.users.set(userContext, user);
    // A new user context has nowhere to save to until it is told.
    const downloadBehavior = browser.traits.remote
      ? ({ type: 'denied' } as const)
      : ({
          type: 'allowed',
          destinationFolder: mkdtempSync(join(browser.settings.scratch, 'd')),
        } as const);
    bidi.tell('browser.setDownloadBehavior', { downloadBehavior, userContexts: [userContext] });
    return user;
  }

  async openTab(): Promise<Tab> {
    const { userContext, browser } = this;
    // A window of its own, since a tab behind another is throttled and cannot be photographed.
    const { context } = await browser.bidi.send('browsingContext.create', {
      type: 'window',
      userContext,
    });
    return browser.tabFor(context, this);
  }

  lose(tab: Tab, reason: string): void {
    tab.close(reason);
    this.onTabLost(tab);
  }

  async close(): Promise<void> {
    const { browser, userContext } = this;
    for (const tab of this.tabs) this.lose(tab, 'its context was closed');
    this.onConsole = () => {};
    this.network.close();
    try {
      await browser.bidi.send('browser.removeUserContext', { userContext });
    } finally {
      browser.users.delete(userContext);
      browser.forget((frame) => frame.tab.user === this);
    }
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
    } else this.network.handle(event, frame.url);
    this.changed.flash();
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
