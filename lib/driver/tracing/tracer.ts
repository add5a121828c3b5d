import type { Request } from '../../bridge/messages';
import type { Box, ConsoleLine, Position } from '../../bridge/records';
import type { Recording, StepTrace, Traced, Target } from '../../bridge/trace';
import type { Locator } from '../../bridge/locator';
import type { RunningBrowser } from '../model/browser';
import type { Tab } from '../model/tab';
import type { OpenUser } from '../model/open-user';
import { LARGEST_BODY } from '../network/bodies';
import type { Deadline } from '../waiting/deadline';
import { SnapshotSets, type SearchInTab } from './snapshot-sets';
import { fileAssetsIn, trafficOf } from './traffic';

const MOST_LINES = 1000;
/** The calls that leave a page as it is. */
const LOOKS = new Set(['expect', 'count', 'read', 'texts', 'about']);

const holds = ({ x, y, width, height }: Box, point: Position): boolean =>
  point.x >= x && point.x <= x + width && point.y >= y && point.y <= y + height;

/** Keeps what the pages showed and did during the test under way. */
export class Tracer {
  private snapshotSets: SnapshotSets;
  /** By the number of the call that searched. */
  private targets: Record<number, Target> = {};
  private console: Recording['console'] = [];
  private since = Date.now();
  private latestTab: Tab | undefined;
  private readonly collecting = new WeakSet<RunningBrowser>();

  constructor(private readonly users: Map<number, OpenUser>) {
    this.snapshotSets = new SnapshotSets(users);
  }

  noteConsole(user: string, { level, text, uncaught }: ConsoleLine): void {
    const line = { user, at: Date.now(), level, text: uncaught ? `Uncaught ${text}` : text };
    if (this.console.push(line) > MOST_LINES) this.console.shift();
  }

  keepSnapshots(): Promise<number> {
    return this.snapshotSets.takeNow();
  }

  /** Takes a snapshot set that is due, if the coming call would spoil it. */
  makeWayFor({ method, traces }: Request, tab?: Tab): Promise<void> | undefined {
    if (method === 'navigation') return undefined;
    const isSameTab = tab === this.latestTab;
    this.latestTab = tab;
    // A step takes it itself, together with its own.
    const canWait = isSameTab && (traces || this.canOverlap(method));
    return this.snapshotSets.isDue && !canWait ? this.snapshotSets.catchUp() : undefined;
  }

  /** Runs a call between two snapshot sets, and fills `trace` in. For an action, the first is just ahead of its input. */
  async follow<T>(
    tab: Tab,
    deadline: Deadline,
    { id, method, args }: Request,
    trace: StepTrace & { took: number },
    work: () => Promise<T>,
  ): Promise<T> {
    const { snapshotSets, targets } = this;
    const { locator } = args as { locator?: Locator };
    let box: Box | undefined;
    const searchAt = (point?: Position): SearchInTab | undefined =>
      locator && {
        tab,
        locator,
        isSingle: method !== 'expect' && method !== 'count' && method !== 'texts',
        onFound(target, where) {
          targets[id] = { ...target, point };
          box = where;
        },
      };
    const offTheClock = <Value>(taking: () => Promise<Value>): Promise<Value> =>
      deadline.paused('the trace', async () => {
        const start = Date.now();
        return taking().finally(() => (trace.took += Date.now() - start));
      });
    const takeNow = (search?: SearchInTab): Promise<number> =>
      offTheClock(() => snapshotSets.takeNow(search));

    await this.collectResponses(tab.user.browser);
    trace.call = id;
    trace.before = snapshotSets.current;
    const isFirstVisit = method === 'visit' && tab.top.url === 'about:blank';
    if (method === 'act') trace.before = await takeNow(searchAt());
    else if (!trace.before && method !== 'navigation' && !isFirstVisit)
      trace.before = await takeNow();
    else if (!this.canOverlap(method)) await offTheClock(() => snapshotSets.catchUp());

    let isAimed = false;
    const stopListening = tab.onAim(async (_, point, isFirstStage) => {
      if (method !== 'act' || !isFirstStage) return;
      isAimed = true;
      // Unless it had to wait or scroll, the page is as it was when the call began.
      if (snapshotSets.current === trace.before && box && (!point || holds(box, point)))
        targets[id] = { ...(targets[id] as Target), point };
      else trace.before = await takeNow(searchAt(point));
    });
    const { documents } = tab.top;
    let isDone = false;
    try {
      const value = await work();
      isDone = true;
      return value;
    } finally {
      stopListening();
      const search = isAimed ? undefined : searchAt();
      if (tab.top.documents !== documents) snapshotSets.forgetSpeed();
      trace.after = isDone ? snapshotSets.takeSoon(search) : await takeNow(search);
    }
  }

  /** Gives the snapshot sets that are asked for, with all else that was kept from a time on. */
  async take(wanted: number[], since = this.since): Promise<Traced> {
    const { snapshotSets, targets } = this;
    const console = this.console.filter(({ at }) => at >= since);
    const { store, passwords } = snapshotSets.snapshotter;
    await snapshotSets.catchUp();
    const users = [...this.users.values()];
    const traffic = await Promise.all(
      users.map(({ user, name }) => trafficOf(user, name, since, store)),
    );
    const kept = Object.entries(snapshotSets.taken).filter(([number]) =>
      wanted.includes(Number(number)),
    );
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
      targets,
      resources: store.takeUnsent(),
      passwords: [...passwords],
    };
  }

  drop(): void {
    this.snapshotSets.cancel();
    this.snapshotSets = new SnapshotSets(this.users);
    this.targets = {};
    this.console = [];
    this.since = Date.now();
  }

  private canOverlap(method: string): boolean {
    // A wait for a navigation must begin at once.
    return method === 'navigation' || (LOOKS.has(method) && this.snapshotSets.isQuick);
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
