import { availableParallelism } from 'node:os';
import { messageOf } from '../base/message-of';
import { printable } from '../base/text/printable';
import type { AwaitedMail } from '../dsl/questions';
import type { Mailbox } from '../mail/mailbox';
import type { PlannedResult } from '../cli/reporters/reporter';
import type { ResultsFolder } from '../report/results-folder';
import { saveEvidence } from '../report/save-evidence';
import type { Secrets } from '../report/secrets';
import { TraceStore } from '../report/trace-store';
import { circumstancesOf } from './attempts/related-errors';
import { crashEntry } from './attempts/attempt';
import { FeatureRun } from './attempts/feature-run';
import { WorkerClaim } from './workers/worker-claim';
import { readLastRun } from './last-run';
import { longestFirst } from './selecting/order';
import type { Project } from './env-suite';
import type { Entry, Notice, Subject } from '../ipc/messages';
import type { Unit } from './selecting/select';
import type { Item, Transcript } from './serial-order';

type Sights = Parameters<typeof saveEvidence>[1];

export interface Workload {
  project: Project;
  units: Unit[];
  baseUrl?: string;
}

const suffixesFor = (repeat: number): string[] =>
  Array.from({ length: repeat }, (_, round) => (round === 0 ? '' : `#${round + 1}`));

/** The tests that a workload will report, unless it defines more as it runs. */
export const plannedResultsOf = ({ units }: Workload, repeat: number): PlannedResult[] =>
  suffixesFor(repeat).flatMap((suffix) =>
    units.flat().flatMap(({ feature: { file }, tests }) =>
      tests
        .filter(({ kind }) => kind === 'test')
        .map(({ id, title, suites }) => ({
          id: id + suffix,
          file,
          title,
          suites: suites.map((suite) => ({ ...suite, id: suite.id + suffix })),
        })),
    ),
  );

/** Runs units on their projects' workers, into one transcript. */
export class Execution {
  readonly traces = new TraceStore();
  /** What ended the run early, other than an interruption. */
  private failure: { error: unknown } | undefined;
  /** The pages of forms that are waiting for their mail, in case it does not come. */
  private readonly lastSights = new Map<Entry, Sights>();

  constructor(
    private readonly transcript: Transcript,
    private readonly folder: ResultsFolder,
    private readonly secrets: Secrets,
    private readonly options: {
      bail: boolean;
      repeat: number;
      keepsPassedTraces: boolean;
      signal: AbortSignal;
      observe?: (notice: Notice) => void;
    },
  ) {}

  async run({ project, units, baseUrl }: Workload): Promise<void> {
    const { pool, plan } = project;
    const { bail, repeat, signal } = this.options;
    pool.size = plan.setup.workers ?? Math.max(1, Math.floor(availableParallelism() / 2));
    const work = suffixesFor(repeat).flatMap((idSuffix) =>
      units.map((unit) => ({
        idSuffix,
        features: unit.map((selection) => ({ selection, lane: this.transcript.openLane() })),
      })),
    );
    const closing = this.transcript.openLane();
    const digest = (notice: Notice): Item | undefined => this.digest(notice, project);
    pool.listener = (notice) => {
      const item = digest(notice);
      if (item) closing.add(item);
    };
    pool.onCrash = (crash) => closing.add({ result: crashEntry(crash, crash.subject as Subject) });

    // The report keeps its order. With --bail, so does the work, since a failure cuts off what follows.
    const queue = pool.size > 1 && !bail ? longestFirst(work, readLastRun()?.times) : work;
    const runUnit = async ({ idSuffix, features }: (typeof work)[number]): Promise<void> => {
      let laneIndex = 0;
      const claim = new WorkerClaim(
        pool,
        () => !signal.aborted && !this.failure && laneIndex <= this.transcript.lastLane,
      );
      const settle = (entry: Entry): Promise<void> => this.settle(entry, project.mailbox);
      const terms = { baseUrl, bail, idSuffix, digest, settle, retries: plan.setup.retries };
      const runs: Promise<unknown>[] = [];
      for (const { selection, lane } of features) {
        laneIndex = lane.index;
        // The next feature begins when this one has ended, or has only mail left to wait for.
        await new Promise<void>((next) => {
          const run = new FeatureRun(selection, lane, claim, terms).run(next);
          runs.push(run.catch((error: unknown) => (this.failure ??= { error })).finally(next));
        });
      }
      claim.release();
      await Promise.all(runs);
    };
    const lone = queue.filter(
      ({ features }) => pool.size > 1 && features.some(({ selection }) => selection.feature.alone),
    );
    const together = queue.filter((unit) => !lone.includes(unit));
    project.sharesInbox = pool.size > 1 && together.length > 1;
    await Promise.all(together.map(runUnit));
    project.sharesInbox = false;
    for (const unit of lone) await runUnit(unit);
    await pool.finish();
    closing.close();
    if (this.failure) throw this.failure.error;
  }

  private digest(notice: Notice, { servers }: Project): Item | undefined {
    this.options.observe?.(notice);
    if (notice.is === 'secret') this.secrets.add(notice.secret);
    if (notice.is === 'output') return notice;
    if (notice.is !== 'entry') return undefined;
    const { error, begunAt, takenTrace } = notice.entry;
    delete notice.entry.begunAt;
    delete notice.entry.takenTrace;
    if (takenTrace) notice.entry.trace = this.traces.add(takenTrace, notice.resources ?? {});
    if (error && begunAt !== undefined) {
      const mask = (text: string): string => this.secrets.mask(text);
      const lines = circumstancesOf(error.message, notice.sights, servers, begunAt, mask);
      error.message = [error.message, ...lines].join('\n  ');
    }
    if (notice.entry.awaitedMail) this.lastSights.set(notice.entry, notice.sights);
    else this.save(notice.entry, notice.sights);
    return { result: notice.entry };
  }

  private async settle(entry: Entry, mailbox: Mailbox): Promise<void> {
    const { mark, sentAt, within } = entry.awaitedMail as AwaitedMail;
    try {
      entry.mailDelay = await mailbox.waitForMark(mark, sentAt, within, this.options.signal);
    } catch (error) {
      entry.state = 'failed';
      entry.error = {
        name: 'Error',
        message: `Failed at stage "email": ${printable(messageOf(error))}`,
        frames: [entry.file],
      };
    }
    const duration = entry.mailDelay ?? Date.now() - sentAt;
    entry.duration = Math.max(entry.duration, sentAt + duration - entry.startedAt);
    if (entry.steps.length > 0)
      entry.steps.push({
        user: 'inbox',
        title: 'wait for the mail',
        startedAt: sentAt,
        duration,
        failed: !!entry.error,
      });
    this.save(entry, (entry.error && this.lastSights.get(entry)) || []);
    if (!entry.error && !this.options.keepsPassedTraces) delete entry.trace;
    this.lastSights.delete(entry);
    delete entry.awaitedMail;
  }

  private save(entry: Entry, sights: Sights): void {
    try {
      saveEvidence(entry, sights, this.folder, this.secrets);
    } catch (error) {
      // The result matters more than its evidence.
      process.stderr.write(`${messageOf(error)}\n`);
      for (const step of entry.steps) delete step.screenshot;
      delete entry.comparison;
    }
  }
}
