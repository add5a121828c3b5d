import type { Pool } from './pool';
import type { WorkerProcess } from './worker-process';

/** A claim on a worker, which can be let go of while there is nothing for it to do. */
export class WorkerClaim {
  private worker: WorkerProcess | undefined;

  constructor(
    private readonly pool: Pool,
    private readonly isWanted: () => boolean,
  ) {}

  /** The same worker for as long as it lives. `undefined` once the run has ended. */
  async get(): Promise<WorkerProcess | undefined> {
    if (this.worker?.crash) this.release();
    if (!this.isWanted()) return undefined;
    return (this.worker ??= await this.pool.acquire(this.isWanted));
  }

  release(): void {
    if (this.worker) this.pool.release(this.worker);
    this.worker = undefined;
  }

  another(): WorkerClaim {
    return new WorkerClaim(this.pool, this.isWanted);
  }
}
