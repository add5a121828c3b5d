import { messageOf } from '../base/message-of';
import type { ArgsOf, BrowserCalls, ResultOf, TabCalls } from '../bridge/calls';
import type {
  ConsoleNotice,
  Failure,
  Reply,
  Request,
  SecretNotice,
  TabAddress,
} from '../bridge/messages';
import type { RouteAnswer, RouteNotice } from '../bridge/routes';
import { BrowserKeeper } from './browser-keeper';
import { CallFailure } from './call-failure';
import { sendNow } from './http/send-as-user';
import { withSystemKeys } from './input/system-keys';
import type { OpenUser } from './model/open-user';
import type { Tab } from './model/tab';
import type { Recorder } from './recorder/recorder';
import { tabCalls } from './tab-calls';
import { findUndoneValue, waitForAllTabs } from './tabs/all-tabs';
import { waitToLook } from './tabs/expect';
import { failureEvidence } from './tabs/failure-evidence';
import type { Tracer } from './tracing/tracer';
import { searchKeptPages } from './users/kept-pages';
import { catchUp } from './waiting/ask-page';
import { Deadline } from './waiting/deadline';
import { keepsTime } from './waiting/time-account';

type BrowserHandlers = {
  [M in keyof BrowserCalls]: (
    args: ArgsOf<M>,
    deadline: Deadline,
  ) => ResultOf<M> | Promise<ResultOf<M>>;
};

/** The test thread numbers its users from 1. */
const OWN_USER = 0;

const failureOf = (error: unknown): Failure =>
  error instanceof CallFailure ? error.failure : { reason: messageOf(error), details: [] };

const kindOf = ({ method, args }: Request): string =>
  method === 'act' ? (args as ArgsOf<'act'>).action.verb : method;

/** Carries out the test thread's requests. */
export class Driver {
  private readonly keeper = new BrowserKeeper();
  /** The calls under way, each with its tab once that is known. */
  private readonly running = new Map<Deadline, Tab | undefined>();
  private readonly openUsers = new Map<number, OpenUser>();
  private tracer: Tracer | undefined;
  private recorder: Recorder | undefined;

  private readonly questions = new Map<number, (answer: RouteAnswer) => void>();
  private lastQuestion = 0;
  private delays: Record<string, number> = {};

  constructor(
    private readonly announce: (notice: ConsoleNotice | SecretNotice) => void,
    private readonly tellOfRoute: (notice: RouteNotice) => void,
  ) {
    this.keeper.onBrowserLost = (failure) => this.cancel(failure, (tab) => tab !== undefined);
  }

  async handle(request: Request): Promise<Reply> {
    const { id, method, args, address } = request;
    const deadline = new Deadline(request);
    const trace = request.traces ? { took: 0 } : undefined;
    try {
      if (address) return { id, ...(await this.callTab(request, address, deadline, trace)), trace };
      if (method === 'closeUser') await this.tracer?.makeWayFor(request);
      const handler = this.browserCalls[method as keyof BrowserCalls];
      return { id, value: await handler(args as never, deadline) };
    } catch (error) {
      const tab = this.running.get(deadline);
      return {
        id,
        failure: { url: tab?.top.url, ...failureOf(error) },
        secret: tab?.isAtPassword,
        note: tab?.note,
        trace,
      };
    } finally {
      this.running.delete(deadline);
      if (keepsTime) deadline.account.print(kindOf(request));
    }
  }

  private async callTab(
    request: Request,
    address: TabAddress,
    deadline: Deadline,
    trace: Reply['trace'],
  ): Promise<Omit<Reply, 'id'>> {
    const { method, args, showsAim } = request;
    this.running.set(deadline, undefined);
    const opening = this.keeper.user(address.user);
    const user = await deadline.paused('a context', () =>
      deadline.race(opening, () =>
        this.openUsers.has(address.user)
          ? 'the calls before it had left no time'
          : 'the browser had not opened a tab',
      ),
    );
    const tab = user.tabs[address.tab];
    if (!tab) throw new CallFailure('the tab was closed');
    this.running.set(deadline, tab);
    const open = this.openUsers.get(address.user);
    if (open) open.latestTab = tab;

    const earlier = tab.queue;
    const work = async (): Promise<Omit<Reply, 'id'>> => {
      tab.isAtPassword = false;
      tab.note = undefined;
      const arrivals = tab.top.arrivals;
      const handler = tabCalls[method as keyof TabCalls];
      const handle = (): unknown =>
        handler(
          tab,
          deadline,
          withSystemKeys(args as object, user.browser.traits.platform) as never,
        );
      // An assertion does this itself, since it may hold already, and its failure says what it waited for.
      const result =
        deadline.policy.awaitsIdle && method !== 'expect'
          ? waitToLook(tab, deadline).then(handle)
          : Promise.resolve(handle());
      if (method !== 'navigation') tab.arrivalsBeforeLastCall = arrivals;
      const value = await deadline.outlast(result);
      return {
        value,
        navigated: tab.top.arrivals > arrivals,
        status: tab.top.response?.status,
        secret: tab.isAtPassword,
        note: tab.note,
      };
    };
    const inTurn = async (): Promise<Omit<Reply, 'id'>> => {
      await deadline.paused('an earlier call', () =>
        deadline.race(earlier, 'an earlier call had not finished'),
      );
      const makingWay = this.tracer?.makeWayFor(request, tab);
      if (makingWay) await deadline.paused('the trace', () => makingWay);
      tab.assertOpen();
      const stopShowing = showsAim
        ? (await import('./tools/highlights.js')).showAims(tab, deadline, showsAim)
        : undefined;
      const working = trace
        ? (await this.loadTracer()).follow(tab, deadline, request, trace, work)
        : work();
      return working.finally(stopShowing);
    };
    const outcome = inTurn();
    // Waiting for a navigation must leave the tab free for the call that will cause it.
    if (method !== 'navigation') tab.queue = outcome.catch(() => {});
    return outcome;
  }

  private get tabs(): Tab[] {
    return [...this.openUsers.values()].flatMap(({ user }) => user.tabs);
  }

  private async loadTracer(): Promise<Tracer> {
    const { Tracer } = await import('./tracing/tracer.js');
    return (this.tracer ??= new Tracer(this.openUsers));
  }

  private cancel(failure: CallFailure, concerns: (tab: Tab | undefined) => boolean): void {
    for (const [deadline, tab] of this.running) if (concerns(tab)) deadline.cancel(failure);
  }

  private readonly browserCalls: BrowserHandlers = {
    start: async (settings) => {
      const { local, warnings = [] } = (await this.keeper.startFeature(settings)).connection;
      return { path: local?.path, warnings };
    },
    noteVerdicts: async ({ verdicts }) =>
      (await this.keeper.running())?.connection.session?.endFeature(verdicts),
    takeCoverage: async () => {
      await (await this.keeper.running())?.coverage?.gather();
      return this.keeper.covered.splice(0);
    },
    catchUp: async (_, deadline) => {
      await Promise.allSettled(this.tabs.map((tab) => catchUp(tab, deadline)));
    },
    waitForIdle: (_, deadline) => waitForAllTabs(this.tabs, deadline),
    findUndoneValue: (_, deadline) => findUndoneValue(this.tabs, deadline),
    stop: () => this.keeper.stop(),
    openUser: async ({ user: id, name, settings }) => {
      const opening = this.keeper.openUser(id, settings);
      const user = await opening;
      if (this.keeper.users.get(id) !== opening) return;
      this.openUsers.set(id, { user, name });
      user.onConsole = (line) => {
        this.announce({ ...line, user: id });
        this.tracer?.noteConsole(name, line);
      };
      user.network.log.secrets.onSecret = (secret) => this.announce({ secret });
      user.onDelay = (name, delay) => (this.delays[name] = Math.max(delay, this.delays[name] ?? 0));
      user.network.routes.owner = {
        missed: (route, reason) => this.tellOfRoute({ is: 'miss', route, reason }),
        ask: (route, request) =>
          new Promise((resolve) => {
            this.questions.set(++this.lastQuestion, resolve);
            this.tellOfRoute({ is: 'question', route, request, question: this.lastQuestion });
          }),
      };
      user.onTabLost = (lost) => this.cancel(lost.closed as CallFailure, (tab) => tab === lost);
    },
    closeUser: ({ user }) => {
      const closing = this.openUsers.get(user)?.user;
      if (closing && [...this.running.values()].some((tab) => !tab || tab.user === closing))
        closing.unwipeable = 'a call was still under way';
      this.openUsers.delete(user);
      return this.keeper.closeUser(user);
    },
    failureEvidence: ({ user, full, since }, deadline) => {
      const open = this.openUsers.get(user);
      const tab = open?.latestTab?.closed ? open.user.tabs[0] : open?.latestTab;
      return tab && failureEvidence(tab, deadline, full, since);
    },
    unanswered: ({ since }) =>
      [...this.openUsers.values()].flatMap(({ user }) => user.network.log.unanswered(since)),
    requestsSince: ({ since }) =>
      [...this.openUsers.values()]
        .flatMap(({ user, name }) =>
          user.network.log.outcomes(since).map((one) => ({ ...one, user: name })),
        )
        .sort((a, b) => a.at - b.at),
    fetchPaused: async ({ user, request }, deadline) =>
      sendNow(await this.keeper.user(user), deadline, request),
    answerRoute: ({ question, answer }) => {
      this.questions.get(question)?.(answer);
      this.questions.delete(question);
    },
    takeDelays: () => {
      const { delays } = this;
      this.delays = {};
      return delays;
    },
    searchKeptPages: async ({ folder, searches }, deadline) => {
      const { tabs } = await this.keeper.openUser(OWN_USER, {});
      return searchKeptPages(tabs[0] as Tab, deadline, folder, searches).finally(() =>
        this.keeper.closeUser(OWN_USER),
      );
    },
    keepSnapshots: async () => (await this.loadTracer()).keepSnapshots(),
    takeTraced: async ({ snapshotSets, since }) =>
      (await this.loadTracer()).take(snapshotSets, since),
    dropTraced: () => this.tracer?.drop(),
    recordUser: async ({ user: id, label: name, willVisit }) => {
      const { Recorder } = await import('./recorder/recorder.js');
      const user = await this.keeper.user(id);
      await (this.recorder ??= new Recorder()).add(id, { user, name }, willVisit);
    },
    takeRecorderEvents: (_, { wait }) => (this.recorder as Recorder).take(wait / 2),
    showInBar: ({ status }) => this.recorder?.showStatus(status),
    clearHighlights: async () => (await import('./tools/highlights.js')).clearHighlights(),
    abandon: () => {
      for (const { user } of this.openUsers.values()) user.unwipeable = 'its test had failed';
      this.cancel(new CallFailure('its test had ended'), () => true);
    },
  };
}
