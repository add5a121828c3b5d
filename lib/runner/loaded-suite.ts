import { setMaxListeners } from 'node:events';
import type { Flags } from '../ipc/job';
import type { Plan, PlannedFeature } from '../ipc/plan';
import type { RunResults, Shard } from '../report/results';
import { ResultsFolder } from '../report/results-folder';
import type { EnvSuite } from './env-suite';
import { recordRun } from './last-run';
import { Run, type Workload } from './run';
import type { RunnerContext } from './runner-context';
import type { SelectedFeature } from './selecting/select';
import { applySelection, type Selection } from './selecting/selection';
import { Audit, type WeakSpot } from './weak-tests/audit';

export interface RunSettings {
  /** Cancels the run, which then ends with the results so far. */
  signal?: AbortSignal;
  /** Where evidence goes. Without it, to a folder that is removed when the runner is closed. */
  resultsFolder?: ResultsFolder;
  /** Keeps the failures and times for the next run in this folder. */
  remembers?: boolean;
}

interface Loaded {
  suites: EnvSuite[];
  flags: Flags;
  scratch: string;
  /** Runs `work`, and cancels it if `signal` or the runner's own signal is aborted. */
  cancellable<T>(
    signal: AbortSignal | undefined,
    work: (cancellation: AbortController) => Promise<T>,
  ): Promise<T>;
}

/** The tests as they were when their files were loaded. They can be run once: their hooks then have been used. */
export class LoadedSuite {
  /** One for each env file and project. */
  readonly plans: Plan[];
  readonly features: PlannedFeature[];
  private readonly audit = new Audit();
  private hasRun = false;

  constructor(
    private readonly context: RunnerContext,
    private readonly loaded: Loaded,
  ) {
    this.plans = loaded.suites.map(({ plan }) => plan);
    this.features = this.plans.flatMap(({ features }) => features);
  }

  /** What `run` would run. Throws if that is nothing, or if a `dependsOn` cannot be met. */
  list(selection: Selection = {}): SelectedFeature[] {
    return this.select(selection).workloads.flatMap(({ units }) => units.flat());
  }

  async run(selection: Selection = {}, settings: RunSettings = {}): Promise<RunResults> {
    if (this.hasRun) throw new Error('These tests have been run. Load them again.');
    const { context, audit } = this;
    const { flags, scratch, cancellable } = this.loaded;
    const { workloads, shard } = this.select(selection);
    this.hasRun = true;
    const folder =
      settings.resultsFolder ?? new ResultsFolder(context.workspace.cwd, `${scratch}/results`);
    const options = { flags, shard, folder, audit, repeat: selection.repeat ?? 1 };
    const results = await cancellable(settings.signal, (cancellation) => {
      // Each form that is waiting for its mail listens.
      setMaxListeners(0, cancellation.signal);
      return new Run(context, workloads, { ...options, cancellation }).perform();
    });
    if (settings.remembers) recordRun(results, this.plans, context.workspace);
    return results;
  }

  /** After a run with `audit` and `staysWarm`: the assertions and tests that prove nothing. */
  findWeakSpots(): Promise<WeakSpot[]> {
    const [first] = this.loaded.suites as [EnvSuite];
    return this.loaded.cancellable(undefined, () =>
      this.audit.weakSpots((searches) => first.searchKeptPages(searches), this.context.secrets),
    );
  }

  private select(selection: Selection): { workloads: Workload[]; shard?: Shard } {
    const { unitsByPlan, shard } = applySelection(this.plans, selection, this.context);
    const workloads = this.loaded.suites.map((suite, index) => ({
      suite,
      units: unitsByPlan[index] ?? [],
    }));
    return { workloads, shard };
  }
}
