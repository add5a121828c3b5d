import { createHash } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { didYouMean } from '../base/text/nearest';
import { UsageError } from '../base/usage-error';
import type { Step } from '../bridge/locator';
import type { Reporter } from '../cli/reporters/reporter';
import { fullTitleOf, type RunResults, type Shard } from '../report/results';
import type { ResultsFolder } from '../report/results-folder';
import { Secrets } from '../report/secrets';
import { Execution, plannedResultsOf, type Workload } from './run';
import type { Group } from './find-files';
import { Project, type ProjectOptions } from './env-suite';
import type { Dependencies, Flags, Notice, Plan, PlannedFeature } from '../ipc/messages';
import { Scratch } from './services/scratch';
import { plainTag, selectUnits, shareOf, type Criteria } from './selecting/select';
import { Transcript } from './serial-order';

export interface SessionOptions extends ProjectOptions {
  flags: Flags;
  recordsSteps: boolean;
}

export interface RunOptions extends Criteria {
  shard?: Omit<Shard, 'suite'>;
  repeat?: number;
  forbidOnly?: boolean;
  /** Hears all that the workers say. */
  observe?: (notice: Notice) => void;
}

export type Audience = Reporter & { aside: Pick<NodeJS.WritableStream, 'write'> };

const INTERRUPTED = 'The run was interrupted.';

/** Loads tests and runs them, once or again and again. Whoever makes one must close it. */
export class Session {
  private readonly scratch = new Scratch();
  private readonly projects = new Map<string | undefined, Project>();
  private readonly secrets = new Secrets();
  private readonly warned = new Set<string>();
  private loaded: Project[] = [];
  private readonly interrupt = (): void => {
    for (const { pool } of this.projects.values()) void pool.stop(INTERRUPTED);
  };

  constructor(private readonly options: SessionOptions) {
    // Each form that is waiting for its mail listens too.
    setMaxListeners(0, options.signal);
    options.signal.addEventListener('abort', this.interrupt);
  }

  /** What each file imports or reads, as of the last load. */
  get dependencies(): Dependencies {
    return Object.assign(
      {},
      ...[...this.projects.values()].map(({ pool }) => pool.dependencies),
    ) as Dependencies;
  }

  /** Throws what is wrong with the files. `aside` takes what they print as they load. */
  async load(groups: Group[], aside: () => Audience['aside'], moreFlags?: Flags): Promise<void> {
    const { recordsSteps } = this.options;
    const flags = { ...this.options.flags, ...moreFlags };
    const loads = groups.map(async (group, index) => {
      const project =
        this.projects.get(group.envFile) ?? new Project(this.options, (text) => this.mask(text));
      this.projects.set(group.envFile, project);
      project.pool.listener = (notice) => {
        if (notice.is === 'output')
          (notice.stream === 'stdout' ? aside() : process.stderr).write(notice.text);
      };
      await project.load({
        ...group,
        flags,
        recordsSteps,
        scratch: this.scratch.path,
        idPrefix: String(index),
      });
      return project;
    });
    const outcomes = await Promise.allSettled(loads);
    const problems = outcomes.flatMap((outcome) =>
      outcome.status === 'rejected' ? [(outcome.reason as Error).message] : [],
    );
    if (problems.length > 0) throw new UsageError(problems.join('\n'));
    this.loaded = await Promise.all(loads);
    for (const { plan } of this.loaded) for (const warning of plan.warnings) this.warn(warning);
  }

  get plans(): Plan[] {
    return this.loaded.map(({ plan }) => plan);
  }

  get features(): PlannedFeature[] {
    return this.plans.flatMap(({ features }) => features);
  }

  private warn(warning: string): void {
    if (!this.warned.has(warning)) process.stderr.write(`Warning: ${warning}\n`);
    this.warned.add(warning);
  }

  /** How many earlier tests in its file have a test's full title. It stays the same when other files change. */
  namesakesBefore(id: string): number {
    const { features } = this;
    const file = features.find(({ tests }) => tests.some((test) => test.id === id))?.file;
    const tests = features
      .filter((feature) => feature.file === file)
      .flatMap((feature) => feature.tests);
    const index = tests.findIndex((test) => test.id === id);
    const titles = tests.map(fullTitleOf);
    return titles.slice(0, Math.max(0, index)).filter((title) => title === titles[index]).length;
  }

  hasTestsIn(files: Set<string>): boolean {
    return this.features.some(({ file, tests }) => files.has(file) && tests.length > 0);
  }

  /** Throws if the options select nothing, or the features' dependencies cannot be met. */
  select(options: RunOptions): { workloads: Workload[]; shard?: Shard } {
    const exclusives = this.loaded.flatMap(({ plan }) => plan.exclusives);
    if (options.forbidOnly && exclusives.length > 0) {
      const places = exclusives.map(
        (place) =>
          `${place}: .only is forbidden here, since it would keep other tests from running.`,
      );
      throw new UsageError(`${places.join('\n')}\nRemove it, or pass --no-forbid-only.`);
    }
    const titles = this.features.flatMap((feature) => feature.titles);
    const unknown = options.features?.find((title) => !titles.includes(title));
    if (unknown !== undefined)
      throw new UsageError(
        `No tests found: no feature has the title "${unknown}".${didYouMean(unknown, titles)}`,
      );
    const tags = new Set(
      this.features.flatMap(({ tests }) => tests.flatMap((test) => test.tags.map(plainTag))),
    );
    const isUnknown = (tag: string): boolean => !tags.has(plainTag(tag));
    const complaint = (tag: string): string =>
      `no test has the tag "${tag}".${didYouMean(tag, [...tags])}`;
    const wanted = options.tags?.find(isUnknown);
    if (wanted !== undefined) throw new UsageError(`No tests found: ${complaint(wanted)}`);
    for (const tag of options.skipTags?.filter(isUnknown) ?? []) this.warn(complaint(tag));
    const workloads = this.loaded.map((project) => ({
      project,
      units: selectUnits(project.plan.features, options),
    }));
    const units = workloads.flatMap((workload) => workload.units);
    if (units.length === 0)
      throw new UsageError(
        options.grep ? `No tests found that match "${options.grep.text}".` : 'No tests found.',
      );
    if (!options.shard) return { workloads };
    const share = shareOf(units, options.shard.index, options.shard.count);
    const ids = units.flat().map(({ tests }) => tests.map(({ id }) => id));
    return {
      workloads: workloads.map((workload) => ({
        ...workload,
        units: workload.units.filter((unit) => share.has(unit)),
      })),
      shard: {
        ...options.shard,
        suite: createHash('sha256').update(JSON.stringify(ids)).digest('hex').slice(0, 16),
      },
    };
  }

  async run(options: RunOptions, audience: Audience, folder: ResultsFolder): Promise<RunResults> {
    const { signal, flags, staysWarm } = this.options;
    const { workloads, shard } = this.select(options);
    const { repeat = 1 } = options;
    const transcript = new Transcript(audience, this.secrets, flags.bail ?? false);
    const execution = new Execution(transcript, folder, this.secrets, {
      bail: flags.bail ?? false,
      repeat,
      keepsPassedTraces: flags.trace === 'always',
      signal,
      observe: options.observe,
    });
    let startedAt: number | undefined;
    const start = (): number => {
      folder.clear();
      audience.start?.(workloads.flatMap((workload) => plannedResultsOf(workload, repeat)));
      return Date.now();
    };
    const conclude = async (interrupted: boolean): Promise<RunResults> => {
      startedAt ??= start();
      const results = transcript.results.map((result) => this.secrets.maskResult(result));
      const duration = Date.now() - startedAt;
      const run = {
        startedAt,
        duration,
        interrupted,
        shard,
        ...execution.traces.attachTo(results, this.secrets),
      };
      await audience.end(run);
      return run;
    };
    try {
      for (const workload of workloads.filter(({ units }) => units.length > 0)) {
        const usesBrowser = workload.units
          .flat()
          .some(
            ({ feature, tests }) => feature.usesBrowser && tests.some(({ skipped }) => !skipped),
          );
        const baseUrl = await workload.project.prepare(usesBrowser);
        startedAt ??= start();
        await execution.run({ ...workload, baseUrl });
        // The next env file's app may want the same port.
        if (!staysWarm || workloads.length > 1) await workload.project.stopServices();
        if (signal.aborted) break;
      }
    } catch (error) {
      if (signal.aborted) return conclude(true);
      if (transcript.results.length > 0) await conclude(true);
      throw error;
    }
    return conclude(signal.aborted);
  }

  /** Hides the passwords that the tests have used. */
  mask(text: string): string {
    return this.secrets.mask(text);
  }

  /** The next run starts the app again. */
  async stopServices(): Promise<void> {
    await Promise.all(this.loaded.map((project) => project.stopServices()));
  }

  /** After a run with `audit`: for each search, `null` if any page matched it, or its near misses. */
  searchKeptPages(searches: Step[][]): Promise<(string[] | null)[]> {
    return (this.loaded[0] as Project).searchKeptPages(searches);
  }

  async close(): Promise<void> {
    this.options.signal.removeEventListener('abort', this.interrupt);
    await Promise.all([...this.projects.values()].map((project) => project.close(INTERRUPTED)));
    this.scratch.remove();
  }
}
