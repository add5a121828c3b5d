import { UsageError } from '../base/usage-error';
import type { SuiteName } from '../report/results';
import { betweenTests, crashEntry, skippedEntry } from './entries';
import type { Lease } from './pool';
import type { Entry, Notice, PlannedTest } from './protocol';
import { withPredecessors, type Selection } from './select';
import type { Item, Lane } from './transcript';

export interface RunTerms {
  baseUrl?: string;
  retries: number;
  bail: boolean;
  /** Tells the repeats of a test apart. Empty for the first. */
  idSuffix: string;
  /** Deals with what is no part of the transcript, and gives what is. */
  digest(notice: Notice): Item | undefined;
}

const entryIn = (item: Item): Entry | undefined => ('result' in item ? item.result : undefined);

/** One feature's tests: a first pass, and then a pass from a clean start for each retry. */
export class FeatureRun {
  /** From the first failure on, items wait here until retries have settled what to report. */
  private held: Item[] | undefined;
  /** For each failure, the tests that it kept from running. */
  private readonly blocked = new WeakMap<Entry, string[]>();

  constructor(
    private readonly selection: Selection,
    private readonly lane: Lane,
    private readonly lease: Lease,
    private readonly terms: RunTerms,
  ) {}

  async run(): Promise<void> {
    const { retries } = this.terms;
    try {
      await this.pass(this.selection.tests, (item) => {
        if (retries > 0 && entryIn(item)?.state === 'failed') this.held ??= [];
        if (this.held) this.held.push(item);
        else this.publish(item);
      });
      for (let retry = 0; retry < retries && this.held; retry++) {
        const failures = this.held
          .flatMap((item) => entryIn(item) ?? [])
          .filter(({ state }) => state === 'failed');
        const batches = this.selection.feature.sequential
          ? [failures]
          : failures.map((failure) => [failure]);
        for (const batch of batches) await this.retry(batch);
      }
    } finally {
      for (const item of this.held ?? []) this.publish(item);
      this.lane.close();
    }
  }

  private publish(item: Item): void {
    const { idSuffix } = this.terms;
    const renamed = (suites: SuiteName[]): SuiteName[] =>
      suites.map((suite) => ({ ...suite, id: suite.id + idSuffix }));
    if ('text' in item) return this.lane.add(item);
    if ('enter' in item) return this.lane.add({ enter: renamed(item.enter) });
    const { hookOf: _, ...result } = item.result as Entry;
    this.lane.add({
      result: { ...result, id: result.id + idSuffix, suites: renamed(result.suites) },
    });
  }

  /** Gives false if the run has ended, so that nothing was tried. */
  private async pass(tests: PlannedTest[], deliver: (item: Item) => void): Promise<boolean> {
    const { feature } = this.selection;
    const { baseUrl, retries, digest } = this.terms;
    const bail = this.terms.bail && retries === 0;
    const worker = await this.lease.get();
    if (!worker) return false;
    const unreported = new Map(tests.map((test) => [test.id, test]));
    let lastBlocker: Entry | undefined;
    const account = (entry: Entry): void => {
      unreported.delete(entry.id);
      const planned = tests.find(({ id }) => entry.state === 'skipped' && id === entry.id);
      if (planned && !planned.skipped && lastBlocker) this.blocked.get(lastBlocker)?.push(entry.id);
      deliver({ result: entry });
    };
    // Mocha says nothing of the tests that a failed hook keeps from running.
    const skipUpTo = (id?: string): void => {
      if (bail || (id !== undefined && !unreported.has(id))) return;
      for (const test of unreported.values()) {
        if (test.id === id) break;
        account(skippedEntry(test, feature));
      }
    };
    const noteFailure = (entry: Entry): void =>
      this.blocked.set((lastBlocker = entry), []) && undefined;
    worker.listener = (notice) => {
      if (notice.is === 'busy' && notice.subject) {
        skipUpTo(notice.subject.id);
        deliver({ enter: notice.subject.suites });
      }
      const item = digest(notice);
      const entry = item && entryIn(item);
      if (!entry) return item && deliver(item);
      skipUpTo(entry.id);
      if (entry.state === 'failed' && entry.kind !== 'test') noteFailure(entry);
      account(entry);
    };
    const usesBrowser = feature.usesBrowser && tests.some(({ skipped }) => !skipped);
    const ids = tests.map(({ id }) => id);
    const ending = await worker.ask({
      do: 'run',
      feature: feature.id,
      tests: ids,
      usesBrowser,
      baseUrl,
      bail,
    });
    // What it says from now on, such as a stray error, is past retrying.
    worker.listener = (notice) => {
      const item = digest(notice);
      if (item) this.publish(item);
    };
    if (ending.is === 'done' && ending.problem) throw new UsageError(ending.problem);
    if (ending.is === 'crash') {
      const entry = crashEntry(ending, ending.subject ?? betweenTests(feature));
      noteFailure(entry);
      account(entry);
    }
    skipUpTo();
    return true;
  }

  private async retry(failures: Entry[]): Promise<void> {
    const { feature } = this.selection;
    const held = this.held ?? [];
    const covered = new Set(
      failures.flatMap((failure) => [
        ...(failure.kind === 'hook' ? (failure.hookOf ? [failure.hookOf] : []) : [failure.id]),
        ...(this.blocked.get(failure) ?? []),
      ]),
    );
    if (covered.size === 0) return;
    // Tests that were defined as the feature ran can be had only by running all of it.
    const isPlanned = [...covered].every((id) => feature.tests.some((test) => test.id === id));
    const again: Item[] = [];
    const tests = isPlanned
      ? withPredecessors(feature, ({ id }) => covered.has(id))
      : this.selection.tests;
    if (!(await this.pass(tests, (item) => again.push(item)))) return;

    const fresh = again
      .flatMap((item) => entryIn(item) ?? [])
      .filter(
        (entry) => covered.has(entry.id) || (entry.state === 'failed' && entry.kind !== 'test'),
      );
    // A failure stands unless what failed was run again.
    const hasRun = fresh.some((entry) => entry.state !== 'skipped');
    if (!hasRun) return;
    for (const failure of failures) {
      const same = fresh.find(
        (entry) =>
          entry.id === failure.id &&
          entry.state !== 'skipped' &&
          (entry.kind === 'test' || entry.state === 'failed'),
      );
      const heir =
        same ??
        fresh.find(
          (entry) =>
            entry.state !== 'skipped' && (entry.kind === 'test' || entry.state === 'failed'),
        );
      heir?.earlierErrors.unshift(
        ...failure.earlierErrors,
        ...(failure.error ? [failure.error] : []),
      );
      if (heir && !heir.evidenceFolder)
        Object.assign(heir, { evidence: failure.evidence, evidenceFolder: failure.evidenceFolder });
    }
    const replacements = new Map(
      fresh.filter(({ kind }) => kind !== 'hook').map((entry) => [entry.id, entry]),
    );
    const newFailures = fresh.filter((entry) => entry.kind === 'hook' || !covered.has(entry.id));
    const brokeAgain = fresh.some(({ state }) => state === 'failed');
    this.held = held.flatMap((item): Item[] => {
      const entry = entryIn(item);
      if (!entry) return [item];
      const lead = failures.includes(entry)
        ? newFailures.splice(0).map((result) => ({ result }))
        : [];
      if (entry.kind === 'hook') return failures.includes(entry) ? lead : [item];
      const replacement = covered.has(entry.id) ? replacements.get(entry.id) : undefined;
      const keepsFailure =
        !replacement ||
        (replacement.state === 'skipped' && entry.state === 'failed' && !brokeAgain);
      return [...lead, keepsFailure ? item : { result: replacement }];
    });
    this.held.push(...again.filter((item) => 'text' in item));
  }
}
