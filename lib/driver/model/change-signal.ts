/** Lets code wait for some state to change, without polling it. */
export class ChangeSignal {
  private readonly waiters = new Set<() => void>();

  notify(): void {
    for (const waiter of [...this.waiters]) waiter();
  }

  /** Gives the function that stops the listening. */
  listen(listener: () => void): () => void {
    this.waiters.add(listener);
    return () => this.waiters.delete(listener);
  }

  /** Resolves true once `condition` holds, or false after `milliseconds`. */
  until(condition: () => unknown, milliseconds: number): Promise<boolean> {
    if (condition()) return Promise.resolve(true);
    return new Promise((resolve) => {
      const end = (holds: boolean): void => {
        clearTimeout(timer);
        this.waiters.delete(waiter);
        resolve(holds);
      };
      const waiter = (): void => void (condition() && end(true));
      const timer = setTimeout(end, Math.max(0, Math.min(milliseconds, 2 ** 31 - 1)), false);
      this.waiters.add(waiter);
    });
  }
}
