import { availableParallelism } from 'node:os';
import { delayKey } from '../base/shake';
import type { Flags } from '../ipc/job';
import type { Notice, TestInfo } from '../ipc/messages';
import type { RunResults, Shard } from '../report/results';
import type { ResultsFolder } from '../report/results-folder';
import { crashedAttempt } from './attempts/attempt';
import { AttemptMaker } from './attempts/attempt-maker';
import {
  FeatureRun,
  toEvent,
  toItem,
  withSuffix,
  type FeatureRunOptions,
} from './attempts/feature-run';
import type { Progress } from './attempts/pass';
import type { EnvSuite } from './env-suite';
import type { PlannedResult } from './events';
import { readLastRun } from './last-run';
import type { RunnerContext } from './runner-context';
import { Slots } from './scheduling/slots';
import { intoStages } from './scheduling/stages';
import { usesBrowser, type SelectedFeature, type Unit } from './selecting/select';
import { SerialOrder, type Part } from './serial-order';
import type { Audit } from './weak-tests/audit';
import { WorkerClaim } from './workers/worker-claim';

export interface Workload {
  suite: EnvSuite;
  units: Unit[];
}

interface Options {
  flags: Flags;
  repeat: number;
  shard?: Shard;
  folder: ResultsFolder;
  audit: Audit;
  cancellation: AbortController;
}

const suffixesFor = (repeat: number): string[] =>
  Array.from({ length: repeat }, (_, round) => (round === 0 ? '' : `#${round + 1}`));

/** The tests that a workload will report, unless it defines more as it runs. */
const plannedResultsOf = ({ units }: Workload, repeat: number): PlannedResult[] =>
  suffixesFor(repeat).flatMap((suffix) =>
    units.flat().flatMap(({ feature: { file }, tests }) =>
      tests
        .filter(({ kind }) => kind === 'test')
        .map(({ id, title, suites }) => ({
          id: id + suffix,
          file,
          title,
          suites: withSuffix(suites, suffix),
        })),
    ),
  );

/** One run of the selected tests, one env file after another. */
export class Run {
  private readonly order: SerialOrder;
  private readonly attempts: AttemptMaker;
  private readonly signal: AbortSignal;
  private startedAt: number | undefined;
  /** What ended the run early, other than being cancelled. */
  private failure: { error: unknown } | undefined;

  constructor(
    private readonly context: RunnerContext,
    private readonly workloads: Workload[],
    private readonly options: Options,
  ) {
    const { events, secrets } = context;
    const { flags, folder, cancellation } = options;
    this.signal = cancellation.signal;
    this.order = new SerialOrder((event, order) => events.send(event, order), !!flags.bail);
    this.attempts = new AttemptMaker({
      folder,
      secrets,
      signal: this.signal,
      keepsPassedTraces: flags.trace === 'always',
      onProblem: (text) => events.send({ is: 'status', text }),
    });
  }

  async perform(): Promise<RunResults> {
    const { workloads, signal } = this;
    try {
      for (const { suite, units } of workloads.filter((workload) => workload.units.length > 0)) {
        if (signal.aborted) break;
        const baseUrl = await suite.prepare(
          units.flat().some(usesBrowser),
          this.options.cancellation,
        );
        this.begin();
        await this.runUnits(suite, units, baseUrl);
        // The next env file's app may want the same port.
        if (!this.context.staysWarm || workloads.length > 1)
          await suite.services.stop(signal.aborted);
      }
    } catch (error) {
      if (signal.aborted) return this.end(true);
      if (this.order.results.length > 0) await this.end(true);
      throw error;
    }
    return this.end(signal.aborted);
  }

  /** Not before the first app is up, so that a run that cannot start leaves the last one's results. */
  private begin(): number {
    if (this.startedAt !== undefined) return this.startedAt;
    const { folder, repeat } = this.options;
    folder.clear();
    const tests = this.workloads.flatMap((workload) => plannedResultsOf(workload, repeat));
    this.context.events.send({ is: 'begin', tests, resultsFolder: folder.path });
    return (this.startedAt = Date.now());
  }

  private async end(interrupted: boolean): Promise<RunResults> {
    const { secrets, events } = this.context;
    const startedAt = this.begin();
    const results = this.order.results.map((result) => secrets.maskResult(result));
    const run = {
      startedAt,
      duration: Date.now() - startedAt,
      interrupted,
      shard: this.options.shard,
      ...this.attempts.traces.attachTo(results, secrets),
    };
    await events.sendAndWait({ is: 'end', run });
    return run;
  }

  private async runUnits(
    suite: EnvSuite,
    units: Unit[],
    baseUrl: string | undefined,
  ): Promise<void> {
    const { pool, plan } = suite;
    const { workspace, display } = this.context;
    const { repeat, flags } = this.options;
    const { retries, workers = Math.max(1, Math.floor(availableParallelism() / 2)) } = plan.setup;
    const bail = !!flags.bail;
    const work = suffixesFor(repeat).flatMap((idSuffix) =>
      units.map((unit) => ({
        idSuffix,
        unit: unit.map((selected) => ({ ...selected, part: this.order.openPart() })),
      })),
    );
    const rootHooks = this.order.openPart();
    const report = (progress?: Progress): void =>
      progress && rootHooks.add(toEvent(toItem(progress)));
    const receive = (notice: Notice): Progress | undefined => this.receive(notice, suite);
    pool.listener = (notice) => report(receive(notice));
    pool.onCrash = (crash) =>
      report({ is: 'attempt', attempt: crashedAttempt(crash, crash.test as TestInfo) });

    const slots = new Slots(workers);
    const times = workers > 1 ? readLastRun(workspace)?.times : undefined;
    for (const stage of intoStages(work, { slots: workers, bail, times })) {
      suite.sharesInbox = workers > 1 && stage.length > 1;
      await Promise.all(
        stage.map(({ unit, idSuffix }) =>
          this.runUnit(unit, suite, slots, { baseUrl, bail, retries, idSuffix, display, receive }),
        ),
      );
    }
    suite.sharesInbox = false;
    await pool.finish();
    rootHooks.end();
    if (this.failure) throw this.failure.error;
  }

  private async runUnit(
    unit: (SelectedFeature & { part: Part })[],
    { pool }: EnvSuite,
    slots: Slots,
    options: FeatureRunOptions,
  ): Promise<void> {
    let current: Part | undefined;
    const isWanted = (): boolean => !this.signal.aborted && !this.failure && !current?.isCutOff();
    const claim = new WorkerClaim(pool, slots, isWanted);
    const runs: Promise<unknown>[] = [];
    for (const selected of unit) {
      current = selected.part;
      // The next feature begins when this one has ended, or has only mail left to wait for.
      await new Promise<void>((next) => {
        const run = new FeatureRun(selected, selected.part, claim, options).run(next);
        runs.push(run.catch((error: unknown) => (this.failure ??= { error })).finally(next));
      });
    }
    claim.release();
    await Promise.all(runs);
  }

  private receive(notice: Notice, { services }: EnvSuite): Progress | undefined {
    const { secrets, events, answers } = this.context;
    if (notice.is === 'output') return notice;
    if (notice.is === 'attempt')
      return { is: 'attempt', attempt: this.attempts.from(notice.report, services) };
    if (notice.is === 'secret') secrets.add(notice.secret);
    if (notice.is === 'saved') answers.recordingSaved?.(notice.variables);
    if (notice.is === 'delays')
      for (const [request, time] of Object.entries(notice.delays))
        events.send({ is: 'delay', key: delayKey(request), request, time });
    this.options.audit.note(notice);
    return undefined;
  }
}
