import { availableParallelism } from 'node:os';
import { delayKey } from '../base/shake';
import type { Flags } from '../ipc/job';
import type { Notice, TestInfo } from '../ipc/messages';
import type { RunResults, Shard } from '../report/results';
import type { ResultsFolder } from '../report/results-folder';
import { addTime, timingKey, type Timings } from '../report/timings';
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
import type { RunCoverage } from './run-coverage';
import type { RunnerContext } from './runner-context';
import { Slots } from './scheduling/slots';
import { splitUnit } from './scheduling/split-unit';
import { intoStages } from './scheduling/stages';
import { usesBrowser, type SelectedFeature, type Unit } from './selecting/select';
import { SerialOrder, type Part } from './serial-order';
import type { App } from './services/env-services';
import { SignIns } from './services/sign-ins';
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

/** The tests that these will report, unless they define more as they run. */
export const plannedResultsOf = (features: SelectedFeature[], repeat = 1): PlannedResult[] =>
  suffixesFor(repeat).flatMap((suffix) =>
    features.flatMap(({ feature: { file }, tests }) =>
      tests
        .filter(({ kind }) => kind === 'test')
        .map((test) => ({
          ...test,
          id: test.id + suffix,
          file,
          suites: withSuffix(test.suites, suffix),
        })),
    ),
  );

/** One run of the selected tests, one env file and project after another. */
export class Run {
  private readonly order: SerialOrder;
  private readonly attempts: AttemptMaker;
  private readonly signal: AbortSignal;
  private readonly timings: Timings = {};
  private coverage: RunCoverage | undefined;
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
    if (this.options.flags.coverage) {
      const { RunCoverage } = await import('./run-coverage.js');
      const { workspace, events } = this.context;
      this.coverage = new RunCoverage(workspace.cwd, (text) =>
        events.send({ is: 'warning', text }),
      );
    }
    try {
      const busy = workloads.filter(({ units }) => units.length > 0);
      const hasOneApp = new Set(workloads.map(({ suite }) => suite.services)).size === 1;
      let signIns: SignIns | undefined;
      for (const [index, { suite, units }] of busy.entries()) {
        if (signal.aborted) break;
        signIns ??= new SignIns(suite.plan.setup.retries);
        await suite.prepare(units.flat().some(usesBrowser), this.options.cancellation, signIns);
        this.begin();
        this.coverage?.beginSuite(suite.plan.setup);
        await this.runUnits(suite, units);
        if (busy[index + 1]?.suite.services === suite.services) continue;
        signIns = undefined;
        // The next env file's app may want the same port.
        if (!this.context.staysWarm || !hasOneApp) await suite.services.stop(signal.aborted);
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
    const tests = this.workloads.flatMap(({ units }) => plannedResultsOf(units.flat(), repeat));
    this.context.events.send({ is: 'begin', tests, resultsFolder: folder.path });
    return (this.startedAt = Date.now());
  }

  private async end(interrupted: boolean): Promise<RunResults> {
    const { secrets, events } = this.context;
    const startedAt = this.begin();
    const results = this.order.results.map((result) =>
      secrets.maskResult(this.attempts.withAfterHooks(result)),
    );
    const run = {
      startedAt,
      duration: Date.now() - startedAt,
      interrupted,
      shard: this.options.shard,
      timings: this.timings,
      results,
      // There is no time for it after Ctrl-C.
      coverage: this.coverage && (interrupted ? [] : [await this.coverage.sum()]),
      resources: results.some(({ trace }) => trace) ? this.attempts.traces : undefined,
    };
    this.attempts.maskFilesAgain();
    await events.sendAndWait({ is: 'end', run }).finally(() => this.attempts.traces.close());
    return run;
  }

  private async runUnits(suite: EnvSuite, units: Unit[]): Promise<void> {
    const { pool, plan, services } = suite;
    const { workspace, display } = this.context;
    const { repeat, flags } = this.options;
    const { retries, workers = Math.max(1, Math.floor(availableParallelism() / 2)) } = plan.setup;
    const bail = !!flags.bail;
    const work = suffixesFor(repeat).flatMap((idSuffix) =>
      units
        .flatMap((unit) =>
          splitUnit(unit, workers, (piece) => ({ ...piece, part: this.order.openPart() })),
        )
        .map((unit) => ({ idSuffix, unit })),
    );
    const rootHooks = this.order.openPart();
    const report = (progress?: Progress): void =>
      progress && rootHooks.add(toEvent(toItem(progress)));
    const firstApp = await services.appFor(0);
    pool.listener = (notice) => report(this.receive(notice, firstApp, ''));
    pool.onCrash = (crash) =>
      report({ is: 'attempt', attempt: crashedAttempt(crash, crash.test as TestInfo) });

    const optionsFor = (idSuffix: string): FeatureRunOptions => ({
      bail,
      retries,
      idSuffix,
      display,
      appIn: async (slot) => {
        const app = await services.appFor(slot);
        return { baseUrl: app.baseUrl, receive: (notice) => this.receive(notice, app, idSuffix) };
      },
      onTime: ({ file, project }, time) =>
        addTime(this.timings, timingKey(display(file), project), time / repeat),
    });
    const slots = new Slots(workers);
    const times = workers > 1 ? readLastRun(workspace)?.times : undefined;
    for (const stage of intoStages(work, { slots: workers, bail, times })) {
      suite.sharesInbox = workers > 1 && stage.length > 1;
      await Promise.all(
        stage.map(({ unit, idSuffix }) => this.runUnit(unit, suite, slots, optionsFor(idSuffix))),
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

  private receive(notice: Notice, app: App, idSuffix: string): Progress | undefined {
    const { events, answers } = this.context;
    if (notice.is === 'output') return notice;
    if (notice.is === 'attempt')
      return { is: 'attempt', attempt: this.attempts.from(notice.report, app, idSuffix) };
    if (notice.is === 'start') {
      const { id, suites } = notice.test;
      const test = { ...notice.test, id: id + idSuffix, suites: withSuffix(suites, idSuffix) };
      events.send({ is: 'start', test }, 'live');
    }
    if (notice.is === 'step')
      events.send({ ...notice, id: notice.id && notice.id + idSuffix }, 'live');
    if (notice.is === 'afterHook') this.attempts.noteAfterHook(notice, idSuffix);
    if (notice.is === 'coverage') this.coverage?.add(notice.scripts);
    if (notice.is === 'baseline') events.send(notice);
    if (notice.is === 'saved') answers.recordingSaved?.(notice.variables);
    if (notice.is === 'delays')
      for (const [request, time] of Object.entries(notice.delays))
        events.send({ is: 'delay', key: delayKey(request), request, time });
    this.options.audit.note(notice);
    return undefined;
  }
}
