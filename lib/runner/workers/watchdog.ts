import { followSchedule } from './starvation';

/** How long past its timeout a silent worker gets to run, in case it is only slow. */
const GRACE = 3000;
const TICK = 100;
/** A worker that is kept from running for this long is given up on all the same. */
const LONGEST_HOLD = 600_000;

/** Notices a worker that stays silent past its time, although it has had every chance to speak. */
export class Watchdog {
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly pid: number | undefined) {}

  /** A timeout of 0 is none. */
  watch(timeout: number, onSilence: () => void): void {
    this.stop();
    if (timeout > 0)
      this.timer = setTimeout(() => this.giveGrace(onSilence), Math.min(timeout, 2 ** 31 - 1));
  }

  stop(): void {
    clearTimeout(this.timer);
  }

  private giveGrace(onSilence: () => void): void {
    const schedule = followSchedule(this.pid, TICK);
    let { starved } = schedule();
    let [used, ticks, owed] = [0, 0, 0];
    // Counting ticks, and not the clock, leaves out the time in which this process was suspended.
    this.timer = setInterval(() => {
      const now = schedule();
      owed += now.starved - starved || 0;
      starved = now.starved;
      const repaid = Math.min(owed, TICK);
      owed -= repaid;
      if (!now.isStopped) used += TICK - repaid;
      if (used < GRACE && ++ticks * TICK < LONGEST_HOLD) return;
      this.stop();
      onSilence();
    }, TICK);
  }
}
