import type { PlannedFeature, PlannedTest } from '../../ipc/plan';
import type { SuiteName, TestResult } from '../../report/results';
import type { PartEvent } from '../events';
import { withPredecessors, type SelectedFeature } from '../selecting/select';
import type { Part } from '../serial-order';
import type { WorkerClaim } from '../workers/worker-claim';
import { firstOutcome, resultOf, type Outcome } from './outcome';
import { runPass, type PassOptions, type Progress } from './pass';
import { failuresIn, idsToRetry, isOutcome, withRetry, type Item } from './retry';

export interface FeatureRunOptions extends Pick<PassOptions, 'bail' | 'display'> {
  /** What a pass needs of the app of the worker in a slot, which may have to be started first. */
  appIn(slot: number): Promise<Pick<PassOptions, 'baseUrl' | 'receive'>>;
  /** Told how long the first pass took, without the start of the browser. */
  onTime?(feature: PlannedFeature, time: number): void;
  retries: number;
  /** Tells the repeats of a test apart. Empty for the first. */
  idSuffix: string;
}

export function toItem(progress: Progress): Item {
  if (progress.is === 'began') return { is: 'enter', suites: progress.test.suites };
  return progress.is === 'attempt' ? firstOutcome(progress.attempt) : progress;
}

export const withSuffix = (suites: SuiteName[], suffix: string): SuiteName[] =>
  suites.map((suite) => ({ ...suite, id: suite.id + suffix }));

function finalResult(outcome: Outcome, suffix: string): TestResult {
  const result = resultOf(outcome);
  return { ...result, id: result.id + suffix, suites: withSuffix(result.suites, suffix) };
}

export function toEvent(item: Item, suffix = ''): PartEvent {
  if (isOutcome(item)) return { is: 'result', result: finalResult(item, suffix) };
  return item.is === 'enter' ? { ...item, suites: withSuffix(item.suites, suffix) } : item;
}

/** One feature's tests: a first pass, and then a pass from a clean start for each retry. */
export class FeatureRun {
  /** Everything from the first outcome that may still change. */
  private held: Item[] = [];
  /** Whether `held` has a failure to retry, or a form whose mail is still to come. */
  private holdsUntilEnd = false;
  /** A test that has passed, but is tried again if one of its `afterEach` hooks fails. */
  private justPassed: Outcome | undefined;
  private readonly seen = new Set<string>();
  private readonly sentEarly = new Set<string>();
  private ownClaim: WorkerClaim | undefined;

  constructor(
    private readonly selected: SelectedFeature,
    private readonly part: Part,
    private readonly unitClaim: WorkerClaim,
    private readonly options: FeatureRunOptions,
  ) {}

  /** `onWaiting` is called if the feature is left waiting for mail, and so needs its worker no more. */
  async run(onWaiting: () => void): Promise<void> {
    try {
      let begunAt: number | undefined;
      await this.pass(this.selected.tests, (progress) => {
        if (progress.is === 'began') begunAt ??= Date.now();
        this.accept(progress);
      });
      if (begunAt) this.options.onTime?.(this.selected.feature, Date.now() - begunAt);
      this.confirmPass();
      this.held = await this.withMail(this.held, onWaiting);
      for (let retry = 0; retry < this.options.retries; retry++) {
        const failures = failuresIn(this.held);
        const batches = this.selected.feature.sequential
          ? [failures]
          : failures.map((failure) => [failure]);
        for (const batch of batches) await this.retry(batch, onWaiting);
      }
    } finally {
      this.flush();
      this.part.end();
      this.ownClaim?.release();
    }
  }

  private accept(progress: Progress): void {
    const item = toItem(progress);
    const mayRetry = this.options.retries > 0;
    if (progress.is === 'began' && progress.test.kind !== 'hook') this.confirmPass();
    if (isOutcome(item)) {
      const { result, hookOf, waitForMail } = item.attempt;
      if (hookOf && hookOf === this.justPassed?.attempt.result.id) this.justPassed = undefined;
      else this.confirmPass();
      this.seen.add(result.id);
      if (waitForMail || (mayRetry && result.state === 'failed')) this.holdsUntilEnd = true;
      else if (result.state === 'passed') this.justPassed = item;
    }
    this.held.push(item);
    if (!mayRetry || !this.justPassed) this.confirmPass();
  }

  /** Reports what can no longer change, `justPassed` included. */
  private confirmPass(): void {
    const passed = this.justPassed;
    this.justPassed = undefined;
    if (!this.holdsUntilEnd) return this.flush();
    if (!passed) return;
    const { id } = passed.attempt.result;
    // A test that was defined as the feature ran is run again with all the others.
    if (this.options.retries > 0 && !this.isPlanned(id)) return;
    this.sentEarly.add(id);
    this.part.sendEarly(finalResult(passed, this.options.idSuffix));
  }

  private flush(): void {
    for (const item of this.held.splice(0)) this.part.add(toEvent(item, this.options.idSuffix));
  }

  private isPlanned(id: string): boolean {
    return id.endsWith('hook') || this.selected.feature.tests.some((test) => test.id === id);
  }

  /** Gives the items once each form among them has its mail, or has failed for lack of it. */
  private async withMail(items: Item[], onWaiting: () => void): Promise<Item[]> {
    if (!items.some((item) => isOutcome(item) && item.attempt.waitForMail)) return items;
    this.ownClaim?.release();
    this.ownClaim ??= this.unitClaim.another();
    onWaiting();
    return Promise.all(
      items.map(async (item) =>
        isOutcome(item) && item.attempt.waitForMail
          ? firstOutcome(await item.attempt.waitForMail())
          : item,
      ),
    );
  }

  /** Does nothing if the run has ended. */
  private async pass(
    tests: PlannedTest[],
    onProgress: (progress: Progress) => void,
    isRetry = false,
  ): Promise<void> {
    const worker = await (this.ownClaim ?? this.unitClaim).get();
    if (!worker) return;
    const { retries, bail, display, idSuffix, appIn } = this.options;
    const { baseUrl, receive } = await appIn(worker.slot);
    const options = { baseUrl, receive, display, isRetry, bail: bail && retries === 0 };
    await runPass(worker, this.selected.feature, tests, options, onProgress);
    // An error that comes after the pass, as from a timer, is reported and not retried.
    worker.listener = (notice) => {
      const progress = receive(notice);
      if (progress) this.part.add(toEvent(toItem(progress), idSuffix));
    };
  }

  private async retry(failures: Outcome[], onWaiting: () => void): Promise<void> {
    const { feature, tests } = this.selected;
    const ids = idsToRetry(this.held, failures);
    if (ids.size === 0) return;
    // Where tests are defined as the feature runs, only running all of it brings them back.
    const runsAll = ![...this.seen].every((id) => this.isPlanned(id));
    const passed: Item[] = [];
    await this.pass(
      runsAll ? tests : withPredecessors(feature, ({ id }) => ids.has(id)),
      (progress) => passed.push(toItem(progress)),
      true,
    );
    const again = await this.withMail(passed, onWaiting);
    const attempts = again.filter(isOutcome).map(({ attempt }) => attempt);
    const heldIds = new Set(this.held.filter(isOutcome).map(({ attempt }) => attempt.result.id));
    for (const { id } of attempts.map(({ result }) => result)) {
      if (!this.seen.has(id) || (runsAll && heldIds.has(id) && !this.sentEarly.has(id)))
        ids.add(id);
      this.seen.add(id);
    }
    this.held = [
      ...withRetry(this.held, failures, ids, attempts),
      ...again.filter((item) => 'text' in item),
    ];
  }
}
