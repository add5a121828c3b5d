import { readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { messageOf } from '../base/message-of';
import { printable } from '../base/text/printable';
import { TemporaryFolder } from '../base/files/temporary-folder';
import { hasFailed, splitStepTitle, type TestResult } from '../report/results';
import { ResultsFolder } from '../report/results-folder';
import { findGroups } from '../runner/find-files';
import type { Flags } from '../ipc/messages';
import { Session } from '../runner/runner';
import type { History, RunRow } from './history';
import { reportOfLatestRun } from './run-report';
import { sendReport, type Destinations } from './send-report';

export interface MonitorOptions {
  paths: string[];
  /** The env file, if it is not the nearest. */
  config?: string;
  flags: Flags;
  keepDays: number;
  destinations: Destinations;
  signal: AbortSignal;
}

export function log(line: string, stream: NodeJS.WriteStream = process.stdout): void {
  stream.write(
    `${new Date().toISOString().slice(0, 19)}Z ${printable(line).replaceAll('\n', '\n    ')}\n`,
  );
}

/** Runs the checks, from files read afresh each time, and keeps and reports what came of them. */
export class Monitor {
  /** For the marks of the run under way. */
  private readonly confirmers = new Map<string, () => void>();
  /** Each gives a check its results that are stored under a masked title. That takes all the run's passwords. */
  private readonly adoptions = new Map<string, () => void>();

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
    const runId = history.beginRun();
    log(`Run ${runId} began.`);
    let state: RunRow['state'];
    let problem: string | null = null;
    try {
      state = await this.runChecks(runId);
    } catch (error) {
      [state, problem] = ['error', messageOf(error)];
    }
    if (options.signal.aborted) [state, problem] = ['interrupted', null];
    history.endRun(runId, state, problem);
    if (problem) log(problem, process.stderr);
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
    log(`The report could not be sent: ${problems.join('; ')}`, process.stderr);
  }

  private async runChecks(runId: number): Promise<RunRow['state']> {
    const { paths, flags, signal } = this.options;
    const groups = findGroups(paths, this.options.config);
    const evidence = new TemporaryFolder(join(tmpdir(), 'specford-evidence-'));
    const folder = new ResultsFolder(evidence.path);
    const session = new Session({
      flags,
      signal,
      recordsSteps: false,
      onMark: (mark, confirm) => {
        this.history.addMark(mark, runId);
        this.confirmers.set(mark, confirm);
      },
    });
    const record = this.recorder(runId, session, folder);
    let lost: { error: unknown } | undefined;
    const finished = (result: TestResult): void => {
      try {
        record(result);
      } catch (error) {
        lost ??= { error };
      }
    };
    try {
      await session.load(groups, () => process.stdout);
      // A forgotten .only would stop every other check, silently and for good.
      const run = await session.run(
        { forbidOnly: true },
        { aside: process.stdout, finished, end: () => {} },
        folder,
      );
      for (const adopt of this.adoptions.values()) adopt();
      if (lost) throw new Error(`A result could not be stored: ${messageOf(lost.error)}`);
      return hasFailed(run) ? 'failed' : 'passed';
    } finally {
      this.confirmers.clear();
      this.adoptions.clear();
      await session.close();
      evidence.remove();
    }
  }

  private recorder(
    runId: number,
    session: Session,
    folder: ResultsFolder,
  ): (result: TestResult) => void {
    const recorded = new Set<string>();
    return (result) => {
      const {
        id,
        kind,
        file,
        state,
        startedAt,
        duration,
        mailDelay = null,
        error,
        evidence,
      } = result;
      const titleWith = (own: string): string =>
        [...result.suites.map((suite) => suite.title), own].join(' › ');
      const keyFor = (title: string): string => `${file}\n${title}\n${session.namesakesBefore(id)}`;
      const title = titleWith(result.title);
      const key = keyFor(kind === 'step' ? titleWith(splitStepTitle(result.title)[0]) : title);
      this.adoptions.set(key, () => this.history.rename(keyFor(session.mask(title)), key, title));
      const isNew = !recorded.has(id);
      recorded.add(id);
      const image = state === 'failed' && evidence.find(({ screenshot }) => screenshot)?.screenshot;
      const row = {
        runId,
        key,
        kind,
        file,
        title,
        state,
        startedAt,
        duration,
        mailDelay,
        error: error?.message ?? null,
      };
      this.history.addResult(row, image ? readFileSync(join(folder.path, image)) : null);
      if (isNew || error) log(`${state}: ${title}${error ? `\n${error.message}` : ''}`);
    };
  }
}
