import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isErrorPage } from '../base/error-page';
import { messageOf } from '../base/message-of';
import type { PlannedFeature } from '../ipc/plan';
import { hasFailed, splitStepTitle, stateOf, type TestResult } from '../report/results';
import type { Runner } from '../runner/runner';
import { checkKey } from './check-key';
import type { History, RunRow } from './history';
import { reportOfLatestRun } from './run-report';
import { sendReport, type Destinations } from './send-report';

export interface MonitorOptions {
  /** Opens a runner for the checks, and closes it when `use` is done. */
  withRunner<T>(use: (runner: Runner) => Promise<T>): Promise<T>;
  log(line: string, stream?: 'stdout' | 'stderr'): void;
  keepDays: number;
  destinations: Destinations;
  signal: AbortSignal;
}

interface CurrentRun {
  runId: number;
  runner: Runner;
  features: PlannedFeature[];
  resultsFolder: string;
}

/** Where the tab has no page to picture: it has loaded none, or holds the browser's own error page. */
const isBlank = (url: string): boolean => url.startsWith('about:') || isErrorPage(url);

/** Runs the checks, from files read afresh each time, and keeps and reports what came of them. */
export class Monitor {
  /** For the marks of the run under way. */
  private readonly confirmers = new Map<string, () => void>();
  /**
   * Results that were stored under a masked title are moved to their check's key by these. They run
   * last, when all of the run's passwords are known.
   */
  private readonly renames = new Map<string, () => void>();

  constructor(
    private readonly history: History,
    private readonly options: MonitorOptions,
  ) {}

  confirm(mark: string): boolean {
    this.confirmers.get(mark)?.();
    return this.history.confirmMark(mark);
  }

  async runOnce(): Promise<RunRow['state']> {
    const { history, options } = this;
    const { log } = options;
    const runId = history.beginRun();
    log(`Run ${runId} began.`);
    let state: RunRow['state'];
    let problem: string | null = null;
    try {
      state = await options.withRunner((runner) => this.runChecks(runId, runner));
    } catch (error) {
      [state, problem] = ['error', messageOf(error)];
    }
    if (options.signal.aborted) [state, problem] = ['interrupted', null];
    history.endRun(runId, state, problem);
    if (problem) log(problem, 'stderr');
    if (state !== 'interrupted') await this.report(runId);
    history.forgetOlderThan(options.keepDays);
    log(`Run ${runId} ended: ${state}.`);
    return state;
  }

  private async report(runId: number): Promise<void> {
    const report = reportOfLatestRun(this.history);
    const problems = report ? await sendReport(report, this.options.destinations) : [];
    if (problems.length === 0) return;
    this.history.noteReportProblem(runId, problems.join('; '));
    this.options.log(`The report could not be sent: ${problems.join('; ')}`, 'stderr');
  }

  private async runChecks(runId: number, runner: Runner): Promise<RunRow['state']> {
    const suite = await runner.load();
    const current = { runId, runner, features: suite.features, resultsFolder: '' };
    let lost: { error: unknown } | undefined;
    // Live, so that a result is stored although an earlier form still waits for its mail.
    runner.subscribe((event) => {
      if (event.is === 'begin') current.resultsFolder = event.resultsFolder;
      if (event.is === 'mark') {
        this.history.addMark(event.mark, runId);
        this.confirmers.set(event.mark, event.confirm);
      }
      try {
        // A check that is cut short fails through no fault of the app's.
        if (event.is === 'result' && !this.options.signal.aborted)
          this.store(event.result, current);
      } catch (error) {
        lost ??= { error };
      }
    }, 'live');
    try {
      // A forgotten .only would stop every other check, silently and for good.
      const run = await suite.run({ forbidOnly: true });
      for (const rename of this.renames.values()) rename();
      if (lost) throw new Error(`A result could not be stored: ${messageOf(lost.error)}`);
      if (!run.interrupted && run.results.every(({ state }) => state === 'skipped'))
        this.options.log('Warning: no check ran, so nothing is being watched.', 'stderr');
      return hasFailed(run) ? 'failed' : 'passed';
    } finally {
      this.confirmers.clear();
      this.renames.clear();
    }
  }

  private store(result: TestResult, { runId, runner, features, resultsFolder }: CurrentRun): void {
    const { kind, file, state, startedAt, duration, mailDelay = null, error, evidence } = result;
    const titleWith = (own: string): string =>
      [...result.suites.map((suite) => suite.title), own].join(' › ');
    const keyFor = (title: string): string => checkKey(result, title, features);
    const title = titleWith(result.title);
    const key = keyFor(kind === 'step' ? titleWith(splitStepTitle(result.title)[0]) : title);
    this.renames.set(key, () => this.history.rename(keyFor(runner.mask(title)), key, title));
    const row = { runId, key, kind, file, title, state, startedAt, duration, mailDelay };
    const blockedBy = result.blockedBy ?? null;
    const message = error?.message ?? result.skipReason ?? null;
    const earlierErrors = result.earlierErrors.map((earlier) => earlier.message);
    const views = evidence.map(({ user, url, hasFailed = false, screenshot }) => ({
      user,
      url,
      hasFailed,
      screenshot:
        screenshot && !isBlank(url) ? readFileSync(join(resultsFolder, screenshot)) : null,
    }));
    this.history.addResult({ ...row, error: message, earlierErrors, blockedBy }, views);
    const detail = message ?? earlierErrors.at(-1) ?? (blockedBy && `${blockedBy} failed`);
    this.options.log([`${stateOf(result)}: ${title}`, detail ?? []].flat().join('\n'));
  }
}
