import { realpathSync } from 'node:fs';
import { displayPathFrom } from '../base/files/display-path';
import { FileMistakes } from '../base/files/mistakes';
import { messageOf } from '../base/message-of';
import type { Workspace } from '../base/workspace';
import type { Flags } from '../ipc/job';
import type { Dependencies } from '../ipc/plan';
import type { RunResults } from '../report/results';
import { Secrets } from '../report/secrets';
import { assertProjectsExist, EnvProjects } from './env-projects';
import type { EnvSuite } from './env-suite';
import { EventStream, type Subscriber } from './events';
import { findGroups, type FileGroup, type TestPaths } from './find-files';
import { LoadedSuite, type RunSettings } from './loaded-suite';
import type { Answers, RunnerContext } from './runner-context';
import type { SelectedFeature } from './selecting/select';
import type { Selection } from './selecting/selection';
import { Scratch } from './services/scratch';

export interface RunnerOptions extends Workspace {
  /** Paths, which are searched at each load, or the files themselves. */
  tests: TestPaths | FileGroup[];
  flags?: Flags;
  /** Keeps a browser and the app running between runs. */
  staysWarm?: boolean;
  /** Cancels whatever the runner is doing, now and later. */
  signal?: AbortSignal;
  answers?: Answers;
}

const INTERRUPTED = 'The run was interrupted.';

/** Loads tests and runs them, once or again and again, one run at a time. It prints nothing. */
export class Runner {
  private readonly context: RunnerContext;
  private readonly scratch = new Scratch();
  /** By env file. */
  private readonly envs = new Map<string | undefined, EnvProjects>();
  private readonly closing = new AbortController();

  constructor(private readonly options: RunnerOptions) {
    // As the workers see it.
    const cwd = realpathSync(options.cwd);
    const secrets = new Secrets();
    const events = new EventStream(secrets);
    const warned = new Set<string>();
    this.context = {
      workspace: { cwd, env: options.env },
      secrets,
      events,
      answers: options.answers ?? {},
      staysWarm: !!options.staysWarm,
      display: (file) => displayPathFrom(cwd, file),
      warn(text) {
        if (!warned.has(text)) events.send({ is: 'warning', text });
        warned.add(text);
      },
    };
  }

  /**
   * A `serial` subscriber gets events in the order of a run on one worker, and a `live` one as they
   * happen. Gives the function that unsubscribes.
   */
  subscribe(subscriber: Subscriber, order: 'serial' | 'live' = 'serial'): () => void {
    return this.context.events.subscribe(subscriber, order);
  }

  /** Hides the tests' secrets, in text that did not come as an event. */
  mask(text: string): string {
    return this.context.secrets.mask(text);
  }

  findFiles(): FileGroup[] {
    const { tests } = this.options;
    const { workspace, warn } = this.context;
    return Array.isArray(tests) ? tests : findGroups(workspace.cwd, tests, warn);
  }

  /** As of the last load, even if that failed. */
  get dependencies(): Dependencies {
    const all = this.suites.map(({ pool }) => pool.dependencies);
    return Object.assign({}, ...all) as Dependencies;
  }

  /** Reads the files afresh. Throws `FileMistakes` with all that is wrong in them. */
  async load({
    flags: more,
    signal,
  }: { flags?: Flags; signal?: AbortSignal } = {}): Promise<LoadedSuite> {
    const { context } = this;
    const flags = { ...this.options.flags, ...more };
    const scratch = this.scratch.path;
    const groups = this.findFiles();
    const loads = await this.cancellable(signal, () =>
      Promise.allSettled(
        groups.map((group, envIndex) => {
          const env = this.envs.get(group.envFile) ?? new EnvProjects(context);
          this.envs.set(group.envFile, env);
          return env.load({ ...group, flags, scratch, envIndex });
        }),
      ),
    );
    const mistakes = loads.flatMap((load) => {
      if (load.status === 'fulfilled') return [];
      return load.reason instanceof FileMistakes
        ? load.reason.mistakes
        : { message: messageOf(load.reason) };
    });
    if (mistakes.length > 0)
      throw context.secrets.maskError(new FileMistakes(mistakes, context.display));
    const known = groups.flatMap(({ envFile }) => this.envs.get(envFile)?.projectNames ?? []);
    assertProjectsExist(flags.project ?? [], [...new Set(known)]);
    const suites = loads.flatMap((load) => (load.status === 'fulfilled' ? load.value : []));
    for (const { plan } of suites) for (const warning of plan.warnings) context.warn(warning);
    return new LoadedSuite(context, {
      suites,
      flags,
      scratch,
      cancellable: this.cancellable.bind(this),
    });
  }

  /** Loads the files, and gives the tests that `run` would run, with their lines. */
  async list(selection?: Selection): Promise<SelectedFeature[]> {
    return (await this.load({ flags: { loadsOnly: true, findsLines: true } })).list(selection);
  }

  /** Loads the files, and runs the selected tests. */
  async run(selection?: Selection, settings?: RunSettings): Promise<RunResults> {
    return (await this.load({ signal: settings?.signal })).run(selection, settings);
  }

  /** The next run starts the app again. */
  async stopServices(): Promise<void> {
    const isHurried = !!this.options.signal?.aborted;
    await Promise.all([...this.envs.values()].map(({ services }) => services.stop(isHurried)));
  }

  /** For a runner of one env file, in the middle of a run: see `EnvServices.makingRoom`. */
  makingRoom<T>(stopsAll: boolean, work: (hasStopped: boolean) => Promise<T>): Promise<T> {
    const [env] = this.envs.values();
    return env ? env.services.makingRoom(stopsAll, work) : work(false);
  }

  async close(): Promise<void> {
    this.closing.abort();
    await Promise.all([this.stopWorkers(), this.stopServices()]);
    this.scratch.remove();
  }

  private get suites(): EnvSuite[] {
    return [...this.envs.values()].flatMap(({ suites }) => suites);
  }

  private async stopWorkers(): Promise<void> {
    await Promise.all(this.suites.map(({ pool }) => pool.stop(INTERRUPTED)));
  }

  private async cancellable<T>(
    signal: AbortSignal | undefined,
    work: (cancellation: AbortController) => Promise<T>,
  ): Promise<T> {
    const cancellation = new AbortController();
    const cancel = (): void => cancellation.abort();
    const causes = [signal, this.options.signal, this.closing.signal].filter((one) => !!one);
    cancellation.signal.addEventListener('abort', () => void this.stopWorkers());
    if (causes.some(({ aborted }) => aborted)) cancel();
    for (const cause of causes) cause.addEventListener('abort', cancel);
    try {
      return await work(cancellation);
    } catch (error) {
      throw this.context.secrets.maskError(error);
    } finally {
      for (const cause of causes) cause.removeEventListener('abort', cancel);
    }
  }
}

/** The one way to run tests. It is private to this package. Whoever opens a runner must close it. */
export const openRunner = (options: RunnerOptions): Runner => new Runner(options);
