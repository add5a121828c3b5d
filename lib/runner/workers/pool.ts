import { displayPathFrom } from '../../base/files/display-path';
import { FileMistakes } from '../../base/files/mistakes';
import { UsageError } from '../../base/usage-error';
import type { Workspace } from '../../base/workspace';
import type { Job } from '../../ipc/job';
import type { Dependencies, Plan } from '../../ipc/plan';
import type { Slots } from '../scheduling/slots';
import { problemIn, WorkerProcess, type Crash, type Listener, type Owner } from './worker-process';

const signatureOf = (plan: Plan): string =>
  plan.features.map(({ id, tests }) => `${id}/${tests.length}`).join();

/** The workers of one env file and project, by slot. Each has loaded every test file, and has a browser of its own. */
export class Pool {
  dependencies: Dependencies = {};
  /** Gets the notices of workers that are loading or finishing. */
  listener: Listener = () => {};
  /** Told of a worker that was lost in one of the root's `after` hooks. */
  onCrash: (crash: Crash) => void = () => {};
  private job: Job | undefined;
  private plan: Plan | undefined;
  private readonly bySlot = new Map<number, WorkerProcess>();
  /** Also those that are still loading, or are on their way out. */
  private readonly all = new Set<WorkerProcess>();
  private readonly finishing: Promise<void>[] = [];
  private isStopped = false;

  /** With `staysWarm`, one worker keeps its browser for the next load. */
  constructor(
    private readonly workspace: Workspace,
    private readonly staysWarm: boolean,
    private readonly owner: Owner,
  ) {}

  /** Loads the files in the worker of the first slot. */
  async load(job: Job): Promise<Plan> {
    this.job = job;
    this.isStopped = false;
    const warm = this.bySlot.get(0);
    if (warm?.crash) this.finishing.push(this.discard(warm));
    const worker = warm && !warm.crash ? warm : this.spawn(0);
    worker.listener = this.listener;
    this.bySlot.set(0, worker);
    return (this.plan = await this.loadIn(worker));
  }

  hasWorkerIn(slot: number): boolean {
    return this.bySlot.has(slot);
  }

  /** Starts one if the slot has none. Gives nothing once the pool has been stopped. */
  async workerIn(slot: number): Promise<WorkerProcess | undefined> {
    try {
      if (!this.isStopped && !this.bySlot.has(slot))
        this.bySlot.set(slot, await this.loadAnother(slot));
    } catch (error) {
      if (!this.isStopped) throw error;
    }
    return this.isStopped ? undefined : this.bySlot.get(slot);
  }

  release(slot: number, slots: Slots): void {
    const worker = this.bySlot.get(slot);
    if (worker?.crash) {
      this.bySlot.delete(slot);
      this.finishing.push(this.discard(worker));
    }
    slots.release(slot);
    // An idle worker would hold a Grid session that a busy one may be waiting for.
    if (slots.isAnyTaken && !this.staysWarm)
      this.finishing.push(...slots.free.map((free) => this.retire(free, false)));
  }

  /** Lets each worker run the root's `after` hooks, and close its browser. */
  async finish(): Promise<void> {
    const retired = [...this.bySlot.keys()].map((slot) =>
      this.retire(slot, this.staysWarm && slot === 0),
    );
    await Promise.all([...retired, ...this.finishing.splice(0)]);
  }

  /** Ends every worker at once. The next load starts a new one. */
  async stop(reason: string): Promise<void> {
    this.isStopped = true;
    this.bySlot.clear();
    await Promise.all([...this.all].map((worker) => this.discard(worker, reason)));
  }

  /** The workers that run tests may all be blocked, so this takes one that loads only the env file. */
  async makeAccessToken(): Promise<string> {
    const job = this.job as Job;
    const worker = this.spawn(0, false);
    try {
      await worker.load({ ...job, files: [], flags: { ...job.flags, loadsOnly: true } });
      const ending = await worker.ask({ do: 'makeAccessToken' });
      if (ending.is === 'done' && ending.accessToken) return ending.accessToken;
      throw new Error(`accessToken failed: ${problemIn(ending)}`);
    } finally {
      await this.discard(worker);
    }
  }

  private spawn(slot: number, runsTests = true): WorkerProcess {
    const { inspect } = (this.job as Job).flags;
    // Each env file has a worker, and so a port, of its own. A later project's gets any that is free.
    const { envIndex, project } = this.job as Job;
    const port = project || !inspect?.port ? 0 : inspect.port + envIndex;
    const nodeFlags = inspect && runsTests ? [`${inspect.flag}=${port}`] : [];
    const worker = new WorkerProcess(slot, this.owner, this.workspace, nodeFlags);
    this.all.add(worker);
    return worker;
  }

  private async loadIn(worker: WorkerProcess): Promise<Plan> {
    const ending = await worker.load(this.job as Job);
    if (ending.is !== 'loaded') throw new UsageError(problemIn(ending));
    this.dependencies = ending.dependencies;
    if (ending.plan && ending.mistakes.length === 0) return ending.plan;
    throw new FileMistakes(ending.mistakes, (file) => displayPathFrom(this.workspace.cwd, file));
  }

  private async loadAnother(slot: number): Promise<WorkerProcess> {
    // It gets no listener yet, since what the files print as they load has been shown once already.
    const worker = this.spawn(slot);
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

  private async retire(slot: number, keepsBrowser: boolean): Promise<void> {
    const worker = this.bySlot.get(slot);
    if (!worker) return;
    this.bySlot.delete(slot);
    worker.listener = this.listener;
    const ending = await worker.ask({ do: 'finish', keepsBrowser });
    if (ending.is === 'crash' && ending.test) this.onCrash(ending);
    if (keepsBrowser) this.bySlot.set(0, worker);
    else await this.discard(worker);
  }

  private async discard(worker: WorkerProcess, reason?: string): Promise<void> {
    await worker.kill(reason);
    this.all.delete(worker);
  }
}
