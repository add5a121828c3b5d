import { writeSync } from 'node:fs';
import { debuglog } from 'node:util';

/** Whether `NODE_DEBUG=specford-time` asks where each call's time goes. The benchmark's profile does. */
export const keepsTime = debuglog('specford-time').enabled;

const UNACCOUNTED = 'the driver';

/** What one call has spent its time on. A wait within another counts towards the outer one. */
export class TimeAccount {
  private readonly spent = new Map<string, number>();
  private readonly start = performance.now();
  private isBusy = false;

  during<T>(what: string, work: () => Promise<T>): Promise<T> {
    if (!keepsTime || this.isBusy) return work();
    this.isBusy = true;
    const start = performance.now();
    return work().finally(() => {
      this.isBusy = false;
      this.add(what, performance.now() - start);
    });
  }

  /** Gives part of what was spent on `what` to the reasons to retry that the page met meanwhile. */
  divide(what: string, reasons: Record<string, number> = {}): void {
    if (!this.spent.has(what)) return;
    for (const [reason, time] of Object.entries(reasons)) {
      this.add(what, -time);
      this.add(`"${reason}"`, time);
    }
  }

  /** Straight to the file, since a thread's stream waits for the test thread, which may be blocked. */
  print(call: string): void {
    const known = [...this.spent.values()].reduce((sum, time) => sum + time, 0);
    this.add(UNACCOUNTED, performance.now() - this.start - known);
    writeSync(2, `\nTime: ${JSON.stringify({ call, spent: Object.fromEntries(this.spent) })}\n`);
  }

  private add(what: string, time: number): void {
    this.spent.set(what, (this.spent.get(what) ?? 0) + time);
  }
}
