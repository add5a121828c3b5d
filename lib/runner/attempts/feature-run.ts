import type { SuiteName } from '../../report/results';
import type { WorkerClaim } from '../workers/worker-claim';
import { blockedBy, runPass, type PassTerms } from './pass';
import type { Entry, PlannedTest } from '../../ipc/messages';
import { entryIn, withRetry } from './retry';
import { withPredecessors, type Selection } from '../selecting/select';
import type { Item, Lane } from '../serial-order';

export interface RunTerms extends PassTerms {
  retries: number;
  /** Tells the repeats of a test apart. Empty for the first. */
  idSuffix: string;
  /** Waits for the mail that an entry depends on, and then passes or fails it. */
  settle(entry: Entry): Promise<void>;
}

const entriesIn = (items: Item[]): Entry[] => items.flatMap((item) => entryIn(item) ?? []);

/** One feature's tests: a first pass, and then a pass from a clean start for each retry. */
export class FeatureRun {
  /** From the first outcome that may still change, items wait here. */
  private unreported: Item[] | undefined;
  private readonly seen = new Set<string>();
  private ownClaim: WorkerClaim | undefined;

  constructor(
    private readonly selection: Selection,
    private readonly lane: Lane,
    private readonly unitClaim: WorkerClaim,
    private readonly terms: RunTerms,
  ) {}

  /** `onWaiting` is called if the feature is left waiting for mail, and so needs its worker no more. */
  async run(onWaiting: () => void): Promise<void> {
    const { retries } = this.terms;
    try {
      await this.pass(this.selection.tests, (item) => this.accept(item));
      await this.settleMail(this.unreported ?? [], onWaiting);
      for (let retry = 0; retry < retries && this.unreported; retry++) {
        const failures = entriesIn(this.unreported).filter(({ state }) => state === 'failed');
        const batches = this.selection.feature.sequential
          ? [failures]
          : failures.map((failure) => [failure]);
        for (const batch of batches) await this.retry(batch, onWaiting);
      }
    } finally {
      for (const item of this.unreported ?? []) this.lane.add(this.renamed(item));
      this.lane.close();
      this.ownClaim?.release();
    }
  }

  private accept(item: Item): void {
    const entry = entryIn(item);
    if (entry) this.seen.add(entry.id);
    const mayChange = !!entry?.awaitedMail || (this.terms.retries > 0 && entry?.state === 'failed');
    if (mayChange) this.unreported ??= [];
    if (!this.unreported) return this.lane.add(this.renamed(item));
    this.unreported.push(item);
    if (!mayChange && entry?.state === 'passed') this.lane.announce(this.renamed(item));
  }

  private renamed(item: Item): Item {
    const { idSuffix } = this.terms;
    const rename = (suites: SuiteName[]): SuiteName[] =>
      suites.map((suite) => ({ ...suite, id: suite.id + idSuffix }));
    if ('text' in item) return item;
    if ('enter' in item) return { enter: rename(item.enter) };
    const { hookOf: _, ...result } = item.result as Entry;
    return { result: { ...result, id: result.id + idSuffix, suites: rename(result.suites) } };
  }

  private async settleMail(items: Item[], onWaiting: () => void): Promise<void> {
    const waiting = entriesIn(items).filter(({ awaitedMail }) => awaitedMail);
    if (waiting.length === 0) return;
    this.ownClaim?.release();
    this.ownClaim ??= this.unitClaim.another();
    onWaiting();
    await Promise.all(waiting.map((entry) => this.terms.settle(entry)));
  }

  /** Does nothing if the run has ended. */
  private async pass(tests: PlannedTest[], deliver: (item: Item) => void): Promise<void> {
    const worker = await (this.ownClaim ?? this.unitClaim).get();
    if (!worker) return;
    const { retries, bail, digest } = this.terms;
    await runPass(
      worker,
      this.selection.feature,
      tests,
      { ...this.terms, bail: bail && retries === 0 },
      deliver,
    );
    // What it says from now on, such as a stray error, is past retrying.
    worker.listener = (notice) => {
      const item = digest(notice);
      if (item) this.lane.add(this.renamed(item));
    };
  }

  private async retry(failures: Entry[], onWaiting: () => void): Promise<void> {
    const { feature, tests: selected } = this.selection;
    const unreported = this.unreported ?? [];
    const covered = new Set(
      failures.flatMap((failure) => [
        ...[failure.kind === 'hook' ? (failure.hookOf ?? []) : failure.id].flat(),
        ...(blockedBy.get(failure) ?? []),
      ]),
    );
    if (covered.size === 0) return;
    // Where tests are defined as the feature runs, only running all of it brings them back.
    const isPlanned = [...this.seen].every(
      (id) => id.endsWith('hook') || feature.tests.some((test) => test.id === id),
    );
    const again: Item[] = [];
    await this.pass(
      isPlanned ? withPredecessors(feature, ({ id }) => covered.has(id)) : selected,
      (item) => again.push(item),
    );
    await this.settleMail(again, onWaiting);
    for (const { id } of entriesIn(again)) {
      const isUnreported = (): boolean => unreported.some((item) => entryIn(item)?.id === id);
      if (!this.seen.has(id) || (!isPlanned && isUnreported())) covered.add(id);
      this.seen.add(id);
    }
    this.unreported = [
      ...withRetry(unreported, failures, covered, entriesIn(again)),
      ...again.filter((item) => 'text' in item),
    ];
  }
}
