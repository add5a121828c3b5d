import { messageOf } from '../base/message-of';
import type { ArgsOf, BrowserCalls, ResultOf, TabCalls } from '../bridge/calls';
import type { ConsoleNotice, Failure, Reply, Request, TabAddress } from '../bridge/messages';
import { BrowserKeeper } from './browser-keeper';
import { CallFailure } from './call-failure';
import type { Tab } from './model/tab';
import type { User } from './model/user';
import { catchUp, tabCalls } from './tab-calls';
import { snapshot } from './tabs/snapshot';
import { Deadline } from './waiting/deadline';

type BrowserHandlers = {
  [M in keyof BrowserCalls]: (
    args: ArgsOf<M>,
    deadline: Deadline,
  ) => ResultOf<M> | Promise<ResultOf<M>>;
};

const failureOf = (error: unknown): Failure =>
  error instanceof CallFailure ? error.failure : { reason: messageOf(error), details: [] };

/** Carries out the test thread's requests. */
export class Driver {
  private readonly keeper = new BrowserKeeper();
  /** The calls under way, each with its tab once that is known. */
  private readonly running = new Map<Deadline, Tab | undefined>();
  private readonly openUsers = new Map<number, { user: User; latestTab?: Tab }>();

  constructor(private readonly announce: (notice: ConsoleNotice) => void) {
    this.keeper.onBrowserLost = (failure) => this.cancel(failure, (tab) => tab !== undefined);
  }

  async handle(request: Request): Promise<Reply> {
    const { id, method, args, address } = request;
    const deadline = new Deadline(request);
    try {
      if (address) return { id, ...(await this.callTab(request, address, deadline)) };
      const handler = this.browserCalls[method as keyof BrowserCalls];
      return { id, value: await handler(args as never, deadline) };
    } catch (error) {
      const tab = this.running.get(deadline);
      return { id, failure: { url: tab?.top.url, ...failureOf(error) }, secret: tab?.isAtPassword };
    } finally {
      this.running.delete(deadline);
    }
  }

  private async callTab(
    { method, args }: Request,
    address: TabAddress,
    deadline: Deadline,
  ): Promise<Omit<Reply, 'id'>> {
    this.running.set(deadline, undefined);
    const opening = this.keeper.user(address.user);
    const user = await deadline.paused(() =>
      deadline.race(opening, 'the browser had not opened a tab'),
    );
    const tab = user.tabs[address.tab];
    if (!tab) throw new CallFailure('the tab was closed');
    this.running.set(deadline, tab);
    const open = this.openUsers.get(address.user);
    if (open) open.latestTab = tab;

    const earlier = tab.queue;
    const work = async (): Promise<Omit<Reply, 'id'>> => {
      await deadline.paused(() => deadline.race(earlier, 'an earlier call had not finished'));
      tab.assertOpen();
      tab.isAtPassword = false;
      const arrivals = tab.top.arrivals;
      const handler = tabCalls[method as keyof TabCalls];
      const result = Promise.resolve(handler(tab, deadline, args as never));
      if (method !== 'navigation') tab.arrivalsBeforeLastCall = arrivals;
      const value = await deadline.outlast(result);
      return {
        value,
        navigated: tab.top.arrivals > arrivals,
        status: tab.top.response?.status,
        secret: tab.isAtPassword,
      };
    };
    const outcome = work();
    // Waiting for a navigation must leave the tab free for the call that will cause it.
    if (method !== 'navigation') tab.queue = outcome.catch(() => {});
    return outcome;
  }

  private cancel(failure: CallFailure, concerns: (tab: Tab | undefined) => boolean): void {
    for (const [deadline, tab] of this.running) if (concerns(tab)) deadline.cancel(failure);
  }

  private readonly browserCalls: BrowserHandlers = {
    start: async (settings) => void (await this.keeper.start(settings)),
    catchUp: async (_, deadline) => {
      const tabs = [...this.openUsers.values()].flatMap(({ user }) => user.tabs);
      await Promise.allSettled(tabs.map((tab) => catchUp(tab, deadline)));
    },
    stop: () => this.keeper.stop(),
    openUser: async ({ user: id, settings }) => {
      const opening = this.keeper.openUser(id, settings);
      const user = await opening;
      if (this.keeper.users.get(id) !== opening) return;
      this.openUsers.set(id, { user });
      user.onConsole = (line) => this.announce({ ...line, user: id });
      user.onTabLost = (lost) => this.cancel(lost.closed as CallFailure, (tab) => tab === lost);
    },
    closeUser: ({ user }) => {
      this.openUsers.delete(user);
      return this.keeper.closeUser(user);
    },
    snapshot: ({ user, full }, deadline) => {
      const open = this.openUsers.get(user);
      const tab = open?.latestTab?.closed ? open.user.tabs[0] : open?.latestTab;
      return tab && snapshot(tab, deadline, full);
    },
    unanswered: ({ since }) =>
      [...this.openUsers.values()].flatMap(({ user }) => user.network.log.unanswered(since)),
    abandon: () => this.cancel(new CallFailure('its test had ended'), () => true),
  };
}
