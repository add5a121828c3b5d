import { availableParallelism } from 'node:os';
import type { ResultsFolder } from '../report/results-folder';
import { saveEvidence } from '../report/save-evidence';
import type { Secrets } from '../report/secrets';
import { crashEntry } from './entries';
import { FeatureRun } from './feature-run';
import { Lease } from './pool';
import type { Project } from './project';
import type { Notice, Subject } from './protocol';
import type { Unit } from './select';
import type { Item, Transcript } from './transcript';

export interface Workload {
  project: Project;
  units: Unit[];
  baseUrl?: string;
}

/** Runs units on their projects' workers, into one transcript. */
export class Execution {
  /** What ended the run early, other than an interruption. */
  private failure: { error: unknown } | undefined;

  constructor(
    private readonly transcript: Transcript,
    private readonly folder: ResultsFolder,
    private readonly secrets: Secrets,
    private readonly options: { bail: boolean; repeat: number; signal: AbortSignal },
  ) {}

  async run({ project, units, baseUrl }: Workload): Promise<void> {
    const { pool, plan } = project;
    const { bail, repeat, signal } = this.options;
    pool.size = plan.setup.workers ?? Math.max(1, Math.floor(availableParallelism() / 2));
    const rounds = Array.from({ length: repeat }, (_, round) =>
      round === 0 ? '' : `#${round + 1}`,
    );
    const work = rounds.flatMap((idSuffix) =>
      units.map((unit) => ({
        idSuffix,
        features: unit.map((selection) => ({ selection, lane: this.transcript.openLane() })),
      })),
    );
    const closing = this.transcript.openLane();
    const digest = (notice: Notice): Item | undefined => this.digest(notice);
    pool.listener = (notice) => {
      const item = digest(notice);
      if (item) closing.add(item);
    };
    pool.onCrash = (crash) => closing.add({ result: crashEntry(crash, crash.subject as Subject) });

    await Promise.all(
      work.map(async ({ idSuffix, features }) => {
        let laneIndex = 0;
        const lease = new Lease(
          pool,
          () => !signal.aborted && !this.failure && laneIndex <= this.transcript.lastLane,
        );
        const terms = { baseUrl, bail, idSuffix, digest, retries: plan.setup.retries };
        for (const { selection, lane } of features) {
          laneIndex = lane.index;
          await new FeatureRun(selection, lane, lease, terms)
            .run()
            .catch((error: unknown) => (this.failure ??= { error }));
        }
        lease.release();
      }),
    );
    await pool.finish();
    closing.close();
    if (this.failure) throw this.failure.error;
  }

  private digest(notice: Notice): Item | undefined {
    if (notice.is === 'secret') this.secrets.add(notice.secret);
    if (notice.is === 'output') return notice;
    if (notice.is !== 'entry') return undefined;
    try {
      saveEvidence(notice.entry, notice.snapshots, this.folder, this.secrets);
    } catch (error) {
      // The result matters more than its evidence.
      process.stderr.write(`${(error as Error).message}\n`);
      for (const step of notice.entry.steps) delete step.screenshot;
    }
    return { result: notice.entry };
  }
}
