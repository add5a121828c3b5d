import type { Request } from '../../bridge/messages';
import type { ConsoleLine } from '../../bridge/records';
import type { Recording, StepTrace, TakenRecording, Target } from '../../bridge/trace';
import type { Locator } from '../../bridge/locator';
import type { Seeking } from '../../page/tools/snapshot/index';
import type { RunningBrowser } from '../model/browser';
import type { Tab } from '../model/tab';
import type { OpenUser } from '../model/open-user';
import { LARGEST_BODY } from '../network/bodies';
import type { Deadline } from '../waiting/deadline';
import { Snapshotter } from './snapshotter';
import { fileAssetsIn, passwordsSentBy, trafficOf } from './traffic';

/** A moment that is no older than this also serves as the one before the next step. */
const FRESH = 50;
const MOST_LINES = 1000;

/** Keeps what the pages showed and did during the test under way. */
export class Tracer {
  private snapshotter = new Snapshotter();
  private moments: Recording['moments'] = {};
  private console: Recording['console'] = [];
  private since = Date.now();
  private latest = { number: 0, at: 0 };
  private readonly collecting = new WeakSet<RunningBrowser>();

  constructor(private readonly users: Map<number, OpenUser>) {}

  noteConsole(user: string, { level, text, uncaught }: ConsoleLine): void {
    const line = { user, at: Date.now(), level, text: uncaught ? `Uncaught ${text}` : text };
    if (this.console.push(line) > MOST_LINES) this.console.shift();
  }

  /** Copies every user's page. `seeking` is looked for in `tab`. */
  async keepMoment(tab?: Tab, seeking?: Seeking): Promise<{ moment: number; target?: Target }> {
    const { snapshotter, moments } = this;
    let target: Target | undefined;
    const taking = [...this.users.values()].map(async ({ user, name, latestTab }) => {
      const shown = tab?.user === user && !tab.closed ? tab : latestTab;
      const { top } = (shown && !shown.closed ? shown : user.tabs[0]) as Tab;
      const outcome = await snapshotter.take(top, top.tab === tab ? seeking : undefined);
      target ??= outcome.target;
      return { ...outcome.snapshot, user: name };
    });
    const snapshots = await Promise.all(taking);
    this.latest = { number: this.latest.number + 1, at: Date.now() };
    moments[this.latest.number] = snapshots;
    return { moment: this.latest.number, target };
  }

  /** Runs a call between two moments, and fills `trace` in. For an action, the first is just ahead of its input. */
  async follow<T>(
    tab: Tab,
    deadline: Deadline,
    { method, args }: Request,
    trace: StepTrace & { took: number },
    work: () => Promise<T>,
  ): Promise<T> {
    const { locator } = args as { locator?: Locator };
    const seeking = locator && {
      locator,
      isSingle: method !== 'expect' && method !== 'count' && method !== 'texts',
    };
    const keep = (sought?: Seeking): ReturnType<Tracer['keepMoment']> =>
      deadline.paused(async () => {
        const start = Date.now();
        const kept = await this.keepMoment(tab, sought);
        trace.took += Date.now() - start;
        return kept;
      });
    await this.collectResponses(tab.user.browser);
    const isFresh = Date.now() - this.latest.at < FRESH && this.latest.number in this.moments;
    const isFirstVisit = method === 'visit' && tab.top.url === 'about:blank';
    // A wait for a navigation must begin at once.
    if (isFresh) trace.before = this.latest.number;
    else if (method !== 'navigation' && !isFirstVisit) trace.before = (await keep()).moment;
    const stopListening =
      method === 'act' &&
      tab.onAim(async (_, point, isFirstStage) => {
        if (!isFirstStage) return;
        const { moment, target } = await keep(seeking);
        Object.assign(trace, { before: moment, target: target && { ...target, point } });
      });
    try {
      return await work();
    } finally {
      if (stopListening) stopListening();
      const { moment, target } = await keep(trace.target ? undefined : seeking);
      trace.after = moment;
      trace.target ??= target;
    }
  }

  /** Gives the moments that are asked for, with all else that was kept, and begins afresh. */
  async take(wanted: number[]): Promise<TakenRecording> {
    const { snapshotter, moments, console, since } = this;
    const { store, passwords } = snapshotter;
    this.drop();
    const users = [...this.users.values()];
    const traffic = await Promise.all(
      users.map(({ user, name }) => trafficOf(user, name, since, store)),
    );
    // A server may send them back, in another form.
    for (const { user } of users)
      for (const password of passwordsSentBy(user)) passwords.add(password);
    const kept = Object.entries(moments).filter(([number]) => wanted.includes(Number(number)));
    const showsFiles =
      kept.some(([, snapshots]) => snapshots.some(({ url }) => url.startsWith('file:'))) &&
      !users.some(({ user }) => user.browser.traits.remote);
    const files = showsFiles ? await fileAssetsIn(store) : [];
    return {
      recording: {
        moments: Object.fromEntries(kept),
        console,
        requests: traffic.flatMap(({ requests }) => requests).sort((a, b) => a.at - b.at),
        assets: [...new Map([...traffic.flatMap(({ assets }) => assets), ...files])],
      },
      resources: Object.fromEntries(store.byReference),
      passwords: [...passwords],
    };
  }

  drop(): void {
    this.snapshotter = new Snapshotter();
    this.moments = {};
    this.console = [];
    this.since = Date.now();
  }

  private async collectResponses(browser: RunningBrowser): Promise<void> {
    if (this.collecting.has(browser)) return;
    this.collecting.add(browser);
    // A browser that cannot keep them gives a trace without bodies and pictures.
    await browser.bidi
      .send('network.addDataCollector', {
        dataTypes: ['response'],
        maxEncodedDataSize: LARGEST_BODY,
      })
      .catch(() => {});
  }
}
