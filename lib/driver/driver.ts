import { messageOf } from '../base/message-of';
import type { ArgsOf, BrowserCalls, ResultOf, TabCalls } from '../bridge/calls';
import type { ConsoleNotice, Failure, Reply, Request, TabAddress } from '../bridge/messages';
import { Budget } from './waiting/deadline';
import { CallFailure } from './call-failure';
import { Session } from './browser-keeper';
import { snapshot } from './tabs/snapshot';
import type { Tab } from './model/tab';
import { catchUp, tabCalls } from './tab-calls';
import type { User } from './model/user';

type BrowserHandlers = {
  [M in keyof BrowserCalls]: (
    args: ArgsOf<M>,
    budget: Budget,
  ) => ResultOf<M> | Promise<ResultOf<M>>;
};

const failureOf = (error: unknown): Failure =>
  error instanceof CallFailure ? error.failure : { reason: messageOf(error), details: [] };

/** Carries out the test thread's requests. */
export class Driver {
  private readonly session = new Session();
  /** The calls under way, each with its tab once that is known. */
  private readonly running = new Map<Budget, Tab | undefined>();
  private readonly openUsers = new Map<number, { user: User; latestTab?: Tab }>();

  constructor(private readonly announce: (notice: ConsoleNotice) => void) {
    this.session.onBrowserLost = (failure) => this.cancel(failure, (tab) => tab !== undefined);
  }

  async handle(request: Request): Promise<Reply> {
    const { id, method, args, address } = request;
    const budget = new Budget(request);
    try {
      if (address) return { id, ...(await this.callTab(request, address, budget)) };
      const handler = this.browserCalls[method as keyof BrowserCalls];
      return { id, value: await handler(args as never, budget) };
    } catch (error) {
      const url = this.running.get(budget)?.top.url;
      return { id, failure: { url, ...failureOf(error) }, secret: budget.secret };
    } finally {
      this.running.delete(budget);
    }
  }

  private async callTab(
    { method, args }: Request,
    address: TabAddress,
    budget: Budget,
  ): Promise<Omit<Reply, 'id'>> {
    this.running.set(budget, undefined);
    const opening = this.session.user(address.user);
    const user = await budget.paused(() =>
      budget.race(opening, 'the browser had not opened a tab'),
    );
    const tab = user.tabs[address.tab];
    if (!tab) throw new CallFailure('the tab was closed');
    this.running.set(budget, tab);
    const open = this.openUsers.get(address.user);
    if (open) open.latestTab = tab;

    const earlier = tab.queue;
    const work = async (): Promise<Omit<Reply, 'id'>> => {
      await budget.paused(() => budget.race(earlier, 'an earlier call had not finished'));
      tab.assertOpen();
      const arrivals = tab.top.arrivals;
      const handler = tabCalls[method as keyof TabCalls];
      const result = Promise.resolve(handler(tab, budget, args as never));
      if (method !== 'navigation') tab.arrivalsBeforeLastCall = arrivals;
      const value = await budget.outlast(result);
      return {
        value,
        navigated: tab.top.arrivals > arrivals,
        status: tab.top.response?.status,
        secret: budget.secret,
      };
    };
    const outcome = work();
    // Waiting for a navigation must leave the tab free for the call that will cause it.
    if (method !== 'navigation') tab.queue = outcome.catch(() => {});
    return outcome;
  }

  private cancel(failure: CallFailure, concerns: (tab: Tab | undefined) => boolean): void {
    for (const [budget, tab] of this.running) if (concerns(tab)) budget.cancel(failure);
  }

  private readonly browserCalls: BrowserHandlers = {
    start: async (settings) => void (await this.session.start(settings)),
    catchUp: async (_, budget) => {
      const tabs = [...this.openUsers.values()].flatMap(({ user }) => user.tabs);
      await Promise.allSettled(tabs.map((tab) => catchUp(tab, budget)));
    },
    stop: () => this.session.stop(),
    openUser: async ({ user: id, settings }) => {
      const opening = this.session.openUser(id, settings);
      const user = await opening;
      if (this.session.users.get(id) !== opening) return;
      this.openUsers.set(id, { user });
      user.onConsole = (line) => this.announce({ ...line, user: id });
      user.onTabLost = (lost) => this.cancel(lost.closed as CallFailure, (tab) => tab === lost);
    },
    closeUser: ({ user }) => {
      this.openUsers.delete(user);
      return this.session.closeUser(user);
    },
    snapshot: ({ user, full }, budget) => {
      const open = this.openUsers.get(user);
      const tab = open?.latestTab?.closed ? open.user.tabs[0] : open?.latestTab;
      return tab && snapshot(tab, budget, full);
    },
    unanswered: ({ since }) =>
      [...this.openUsers.values()].flatMap(({ user }) => user.network.unanswered(since)),
    abandon: () => this.cancel(new CallFailure('its test had ended'), () => true),
  };
}
