import type { Slots } from '../scheduling/slots';
import type { Pool } from './pool';
import type { WorkerProcess } from './worker-process';

/** A claim on a slot and its worker, which can be let go of while there is nothing for it to do. */
export class WorkerClaim {
  private held: { slot: number; worker: WorkerProcess } | undefined;

  constructor(
    private readonly pool: Pool,
    private readonly slots: Slots,
    private readonly isWanted: () => boolean,
  ) {}

  /** The same worker for as long as it lives. `undefined` once the run has ended. */
  async get(): Promise<WorkerProcess | undefined> {
    const { pool, slots, isWanted } = this;
    if (this.held?.worker.crash) this.release();
    if (!isWanted()) return undefined;
    if (this.held) return this.held.worker;
    const slot = await slots.take((free) => pool.hasWorkerIn(free));
    try {
      const worker = isWanted() ? await pool.workerIn(slot) : undefined;
      if (worker) this.held = { slot, worker };
      return worker;
    } finally {
      if (!this.held) pool.release(slot, slots);
    }
  }

  release(): void {
    if (this.held) this.pool.release(this.held.slot, this.slots);
    this.held = undefined;
  }

  another(): WorkerClaim {
    return new WorkerClaim(this.pool, this.slots, this.isWanted);
  }
}
