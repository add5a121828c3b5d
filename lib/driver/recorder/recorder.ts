import { randomUUID } from 'node:crypto';
import type { RecorderEvent, PageReport } from '../../bridge/recorder';
import { CallFailure } from '../call-failure';
import { ChangeSignal } from '../model/change-signal';
import type { Frame } from '../model/frame';
import type { OpenUser } from '../model/open-user';
import type { Tab } from '../model/tab';
import { installPropertyReader } from '../page-realm/property-reader';
import type { BidiEvent } from '../protocol/bidi';
import { SANDBOX } from '../protocol/page-script';
import { toolAsPreload, useTool } from '../tools/use-tool';
import { addPreloadScript } from '../users/preload-script';
import { presentWindow } from './present-window';
import { Arrivals } from './arrivals';
import { pathTo, placeInFrames } from './frame-paths';

type Unplaced = RecorderEvent extends infer One
  ? One extends unknown
    ? Omit<One, 'user' | 'tab'>
    : never
  : never;

/** Collects what people do in their windows, in order, for the test thread. */
export class Recorder {
  /** A page cannot know this token, and so cannot add to the recording. */
  private readonly mark = `specford:${randomUUID()}`;
  private readonly users = new Map<number, OpenUser>();
  private readonly arrivals = new WeakMap<Tab, Arrivals>();
  private readonly dialogs = new WeakMap<Frame, string>();
  private readonly events: RecorderEvent[] = [];
  private readonly changes = new ChangeSignal();
  private queue: Promise<unknown> = Promise.resolve();
  private status = '';
  private isPointing = false;
  /** A link that is clicked with a key held opens a tab that has no opener. */
  private mayOpenTab = false;

  async add(id: number, open: OpenUser, willVisit: boolean): Promise<void> {
    const { user } = open;
    const { mark } = this;
    const { name, hasBareWindows } = user.browser.traits;
    if (hasBareWindows)
      throw new CallFailure(`${name}'s window has no address bar, dialogs or lists for a person`, {
        details: [`Record in another browser. The test will run in ${name} too.`],
      });
    this.users.set(id, open);
    this.arrivals.set(user.tabs[0] as Tab, new Arrivals(willVisit));
    user.unwipeable = 'a person had used it';
    user.channels.set(mark, (json, frame) =>
      this.onReport(id, frame, JSON.parse(String(json)) as PageReport),
    );
    user.onPersonsEvent = (event, frame) => this.onEvent(id, frame, event);
    user.browser.bidi.tell('session.subscribe', { events: ['input.fileDialogOpened'] });
    await Promise.all([
      addPreloadScript(user, mark, toolAsPreload('recorder', 'start', { mark }), {
        sandbox: SANDBOX,
      }),
      addPreloadScript(user, Symbol(), String(installPropertyReader)),
      presentWindow(user.tabs[0] as Tab),
    ]);
    await this.enter((user.tabs[0] as Tab).top);
  }

  /** Waits a while for something to happen. `isOver` once every window has been closed. */
  async take(time: number): Promise<{ events: RecorderEvent[]; isOver: boolean }> {
    const isOver = (): boolean =>
      [...this.users.values()].every(({ user }) =>
        user.tabs.every((tab) => tab.closed || tab.bidi.closed),
      );
    await this.changes.until(() => this.events.length > 0 || isOver(), time);
    const hasEnded = isOver();
    if (hasEnded) await this.queue;
    return { events: this.events.splice(0), isOver: hasEnded };
  }

  showStatus(status: string): void {
    this.status = status;
    for (const { user } of this.users.values())
      for (const { top, closed } of user.tabs) if (!closed) void this.show(top);
  }

  /** A page starts pointing by itself. That is sent only to the other pages, since it could come back stale. */
  private async show(frame: Frame, isPointing?: boolean): Promise<void> {
    const user = [...this.users.values()].find((open) => open.user === frame.tab.user)?.name ?? '';
    const { status } = this;
    await useTool(frame, 'recorder', 'show', { user, status, isPointing }).catch(() => {});
  }

  /** A popup's first document, and one that was there already, has missed the preload script. */
  private async enter(frame: Frame): Promise<void> {
    await useTool(frame, 'recorder', 'start', { mark: this.mark }).catch(() => {});
    await this.show(frame, this.isPointing || undefined);
  }

  private tell(user: number, { tab }: Frame, what: Unplaced, prepare?: () => Promise<void>): void {
    const event = { ...what, user, tab: tab.user.tabs.indexOf(tab) };
    this.queue = this.queue.then(async () => {
      await prepare?.();
      this.events.push(event);
      this.changes.notify();
    });
  }

  private arrivalsIn(tab: Tab): Arrivals {
    if (!this.arrivals.has(tab)) this.arrivals.set(tab, new Arrivals(false));
    return this.arrivals.get(tab) as Arrivals;
  }

  private noteAddress(user: number, frame: Frame, isByPage: boolean): void {
    const arrivals = this.arrivalsIn(frame.tab);
    const [from, to] = [arrivals.address, frame.url];
    arrivals.address = to;
    if (isByPage && from && from !== to) this.tell(user, frame, { is: 'address', from, to });
  }

  private onReport(user: number, frame: Frame, report: PageReport): void {
    const arrivals = this.arrivalsIn(frame.tab);
    switch (report.is) {
      case 'presence':
        return void pathTo(frame);
      case 'departure':
        return void (arrivals.announced = report.url);
      case 'arrival': {
        const recorded = arrivals.recordedActionFor(report, frame.url);
        if (recorded) this.tell(user, frame, { is: 'recorded', id: randomUUID(), recorded });
        return this.noteAddress(user, frame, !recorded);
      }
      case 'pointing':
        this.isPointing = report.isOn;
        for (const one of frame.tab.user.browser.frames.values())
          if (one !== frame) void this.show(one, report.isOn);
        return;
      case 'recorded':
        this.mayOpenTab =
          report.recorded.method === 'act' && 'modifiers' in report.recorded.args.action;
        return this.tell(user, frame, report, async () =>
          placeInFrames(report.recorded, await pathTo(frame)),
        );
      default:
        return this.tell(user, frame, report);
    }
  }

  private onEvent(user: number, frame: Frame, { method, params }: BidiEvent): void {
    const isTop = !frame.parent;
    if (method === 'browsingContext.domContentLoaded') void this.enter(frame);
    else if (method === 'browsingContext.contextDestroyed') this.changes.notify();
    else if (method === 'browsingContext.navigationStarted' && isTop)
      this.arrivalsIn(frame.tab).asked = params.url;
    else if (/historyUpdated|fragmentNavigated/.test(method) && isTop)
      this.noteAddress(user, frame, true);
    else if (method === 'browsingContext.contextCreated' && isTop) {
      // A tab that the person has opened starts on a page of the browser's own.
      if (!params.originalOpener && !this.mayOpenTab) return;
      this.arrivalsIn(frame.tab).isFirstAccountedFor = true;
      this.tell(user, frame, { is: 'popup' });
      void this.enter(frame);
    } else if (method === 'browsingContext.downloadWillBegin')
      this.tell(user, frame, { is: 'download', name: params.suggestedFilename });
    else if (method === 'browsingContext.userPromptOpened') this.dialogs.set(frame, params.message);
    else if (method === 'browsingContext.userPromptClosed') {
      const [type, message = ''] = [`${params.type}`, this.dialogs.get(frame)];
      const answer = params.accepted && (type === 'prompt' ? (params.userText ?? '') : true);
      const said = type === 'beforeunload' ? '' : message;
      this.tell(user, frame, {
        is: 'dialog',
        message: said,
        answer: type === 'alert' ? undefined : answer,
      });
    } else if (method === 'input.fileDialogOpened' && params.element) {
      frame.tab.bidi.tell('script.callFunction', {
        functionDeclaration:
          '(input) => input.isConnected || globalThis.specfordNoteChooser(input)',
        arguments: [{ sharedId: params.element.sharedId }],
        target: { context: frame.id, sandbox: SANDBOX },
        awaitPromise: false,
      });
    }
  }
}
