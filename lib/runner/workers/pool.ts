import { UsageError } from '../../base/usage-error';
import type { Dependencies, Job, Plan } from '../../ipc/messages';
import { WorkerProcess, type Answerer, type Crash, type Listener } from './worker-process';

const signatureOf = (plan: Plan): string =>
  plan.features.map(({ id, tests }) => `${id}/${tests.length}`).join();

/** The workers of one env file. Each has loaded every test file, and has a browser of its own. */
export class Pool {
  /** How many may run at once. */
  size = 1;
  dependencies: Dependencies = {};
  /** Hears workers while they load and finish. */
  listener: Listener = () => {};
  /** Told of a worker that was lost in one of the root's `after` hooks. */
  onCrash: (crash: Crash) => void = () => {};
  private job: Job | undefined;
  private plan: Plan | undefined;
  private readonly all = new Set<WorkerProcess>();
  private readonly idle: WorkerProcess[] = [];
  private readonly waiting: (() => void)[] = [];
  private readonly finishing: Promise<void>[] = [];
  private leased = 0;
  private stopReason: string | undefined;

  /** With `staysWarm`, one worker keeps its browser for the next load. */
  constructor(
    private readonly staysWarm: boolean,
    private readonly answerer: Answerer,
  ) {}

  async load(job: Job): Promise<Plan> {
    this.job = job;
    this.stopReason = undefined;
    const worker = this.idle.splice(0).find(({ crash }) => !crash) ?? this.spawn();
    worker.listener = this.listener;
    this.idle.push(worker);
    return (this.plan = await this.loadIn(worker));
  }

  /** Resolves with a worker as soon as one is free. `undefined` once the pool has been stopped. */
  async acquire(isWanted: () => boolean): Promise<WorkerProcess | undefined> {
    if (this.leased < this.size) this.leased++;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      if (!this.stopReason && isWanted()) return this.idle.pop() ?? (await this.loadAnother());
    } catch (error) {
      if (!this.stopReason) {
        this.release(undefined);
        throw error;
      }
    }
    this.release(undefined);
    return undefined;
  }

  release(worker: WorkerProcess | undefined): void {
    if (worker?.crash) this.finishing.push(this.discard(worker));
    else if (worker) this.idle.push(worker);
    const next = this.waiting.shift();
    if (next) return next();
    this.leased--;
    // An idle worker would sit on a Grid slot that another is waiting for.
    if (this.leased > 0 && !this.staysWarm)
      this.finishing.push(...this.idle.splice(0).map((spare) => this.retire(spare, false)));
  }

  /** Lets each worker run the root's `after` hooks, and close its browser. */
  async finish(): Promise<void> {
    const workers = this.idle.splice(0);
    const retired = workers.map((worker, index) =>
      this.retire(worker, this.staysWarm && index === 0),
    );
    await Promise.all([...retired, ...this.finishing.splice(0)]);
  }

  async stop(reason: string): Promise<void> {
    this.stopReason = reason;
    this.idle.length = 0;
    await Promise.all([...this.all].map((worker) => this.discard(worker, reason)));
  }

  /** The workers that run tests may all be blocked, so this takes one that loads only the env file. */
  async makeAccessToken(): Promise<string> {
    const job = this.job as Job;
    const worker = this.spawn(false);
    try {
      await worker.load({ ...job, files: [], flags: { ...job.flags, loadsOnly: true } });
      const ending = await worker.ask({ do: 'makeAccessToken' });
      if (ending.is === 'done' && ending.accessToken) return ending.accessToken;
      throw new Error(
        `accessToken failed: ${ending.is === 'crash' ? ending.reason : ending.problem}`,
      );
    } finally {
      await this.discard(worker);
    }
  }

  private spawn(runsTests = true): WorkerProcess {
    const { inspect } = (this.job as Job).flags;
    // Each env file has a worker, and so a port, of its own.
    const port = inspect?.port && inspect.port + Number(this.job?.idPrefix);
    const nodeFlags = inspect && runsTests ? [`${inspect.flag}=${port}`] : [];
    const worker = new WorkerProcess(this.answerer, nodeFlags);
    this.all.add(worker);
    return worker;
  }

  private async loadIn(worker: WorkerProcess): Promise<Plan> {
    const ending = await worker.load(this.job as Job);
    if (ending.is === 'crash') throw new UsageError(ending.reason);
    if (ending.is === 'loaded') this.dependencies = ending.dependencies;
    if (ending.is !== 'loaded' || ending.problem || !ending.plan)
      throw new UsageError(ending.problem);
    return ending.plan;
  }

  private async loadAnother(): Promise<WorkerProcess> {
    // What the files print as they load has been shown once already.
    const worker = this.spawn();
    const plan = await this.loadIn(worker).catch((error: Error) => {
      const advice =
        'Each worker loads every file, so move what can be done only once into before(), or use -j 1.';
      throw new UsageError(
        `A further worker could not load the files:\n${error.message}\n${advice}`,
      );
    });
    if (signatureOf(plan) === signatureOf(this.plan as Plan)) return worker;
    throw new UsageError(
      'The files define different tests each time they load, so workers cannot share them. Use -j 1.',
    );
  }

  private async retire(worker: WorkerProcess, keepsBrowser: boolean): Promise<void> {
    worker.listener = this.listener;
    const ending = await worker.ask({ do: 'finish', keepsBrowser });
    if (ending.is === 'crash' && ending.subject) this.onCrash(ending);
    if (keepsBrowser) this.idle.push(worker);
    else await this.discard(worker);
  }

  private async discard(worker: WorkerProcess, reason?: string): Promise<void> {
    await worker.kill(reason);
    this.all.delete(worker);
  }
}
