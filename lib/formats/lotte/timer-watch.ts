import { AsyncLocalStorage, createHook } from 'node:async_hooks';

const watched = new AsyncLocalStorage<TimerWatch>();

/** Follows the timers that some code sets, and those that they set in turn. */
export class TimerWatch {
  /** Called when the last timer has fired or has been cleared. */
  onIdle: () => void = () => {};
  private readonly timers = new Set<number>();
  private readonly hook = createHook({
    init: (id, type) => {
      if (type === 'Timeout' && watched.getStore() === this) this.timers.add(id);
    },
    destroy: (id) => {
      if (this.timers.delete(id) && this.isIdle) this.onIdle();
    },
  });

  get isIdle(): boolean {
    return this.timers.size === 0;
  }

  run<T>(code: () => T): T {
    this.hook.enable();
    return watched.run(this, code);
  }

  stop(): void {
    this.hook.disable();
  }
}
