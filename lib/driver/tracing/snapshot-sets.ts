import type { Recording } from '../../bridge/trace';
import type { OpenUser } from '../model/open-user';
import type { Tab } from '../model/tab';
import { Snapshotter, type Search } from './snapshotter';

/** How long a snapshot set may be put off for, in the hope that the next step can share it. */
const LONGEST_DELAY = 30;
const QUICK = 25;
/** A snapshot set that is no older than this still shows the page as it is. */
const FRESH = 50;

export type SearchInTab = Search & { tab: Tab };

interface Planned {
  number: number;
  searches: SearchInTab[];
  /** As they were when it was planned, which says what tab each was using. */
  users: OpenUser[];
  timer?: NodeJS.Timeout;
}

/** Copies of every user's page at one time. Steps that follow each other quickly share one. */
export class SnapshotSets {
  readonly snapshotter = new Snapshotter();
  readonly taken: Recording['moments'] = {};
  private count = 0;
  private due: Planned | undefined;
  private taking: Promise<void> = Promise.resolve();
  private latest = { at: 0, took: 0 };

  constructor(private readonly users: Map<number, OpenUser>) {}

  get isDue(): boolean {
    return !!this.due;
  }

  /** Whether one can be taken during a call without using up its wait. */
  get isQuick(): boolean {
    return this.latest.took < QUICK;
  }

  forgetSpeed(): void {
    this.latest.took = Infinity;
  }

  /** The number of one that is due or was just taken. */
  get current(): number | undefined {
    return this.due || Date.now() - this.latest.at < FRESH ? this.count : undefined;
  }

  /** Gives the number of a snapshot set that will be taken shortly, and before a call can change a page. */
  takeSoon(search?: SearchInTab): number {
    const due = this.plan(search);
    due.timer ??= setTimeout(() => void this.catchUp(), LONGEST_DELAY);
    return due.number;
  }

  async takeNow(search?: SearchInTab): Promise<number> {
    const { number } = this.plan(search);
    await this.catchUp();
    return number;
  }

  /** Resolves when every snapshot set that has been given a number is taken. */
  catchUp(): Promise<void> {
    const { due } = this;
    this.cancel();
    if (due) this.taking = this.taking.then(() => this.take(due));
    return this.taking;
  }

  cancel(): void {
    clearTimeout(this.due?.timer);
    this.due = undefined;
  }

  private plan(search?: SearchInTab): Planned {
    this.due ??= { number: ++this.count, searches: [], users: [] };
    this.due.users = [...this.users.values()].map((user) => ({ ...user }));
    if (search) this.due.searches.push(search);
    return this.due;
  }

  private async take({ number, searches, users }: Planned): Promise<void> {
    const start = Date.now();
    const taking = users.map(async ({ user, name, latestTab }) => {
      const tab = (latestTab && !latestTab.closed ? latestTab : user.tabs[0]) as Tab;
      const own = searches.filter((search) => search.tab === tab);
      return { ...(await this.snapshotter.take(tab.top, own)), user: name };
    });
    this.taken[number] = await Promise.all(taking);
    this.latest = { at: Date.now(), took: Date.now() - start };
  }
}
