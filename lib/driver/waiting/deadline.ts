import type { Limits, WaitPolicy } from '../../bridge/messages';
import { CallFailure } from '../call-failure';
import { TimeAccount } from './time-account';

const LONGEST_TIMER = 2 ** 31 - 1;

/** The time that one call may take. Every wait in the driver goes through `race`. */
export class Deadline {
  readonly wait: number;
  readonly account = new TimeAccount();
  private waitEnd: number;
  private readonly interruptions = new Set<(failure: CallFailure) => void>();
  private cancellation: CallFailure | undefined;

  constructor(private readonly limits: Limits) {
    this.wait = limits.wait;
    this.waitEnd = Date.now() + this.patience;
  }

  /** How long the call waits for the page to get into the needed state. */
  get patience(): number {
    return this.limits.looksOnce ? 0 : this.wait;
  }

  get policy(): WaitPolicy {
    return this.limits;
  }

  get waitLeft(): number {
    return Math.max(0, this.waitEnd - Date.now());
  }

  get timeLeft(): number {
    return this.limits.deadline - Date.now();
  }

  /** Begins the wait again, for the next stage of an action. One that looks once needs a wait there too. */
  restartWait(length = this.wait): void {
    this.waitEnd = Date.now() + length;
  }

  /** Waits for `what` without charging its time to the wait, as for a slow navigation. */
  async paused<T>(what: string, work: () => Promise<T>): Promise<T> {
    const start = Date.now();
    try {
      return await this.account.during(what, work);
    } finally {
      this.waitEnd += Date.now() - start;
    }
  }

  cancel(failure: CallFailure): void {
    this.cancellation ??= failure;
    for (const interrupt of this.interruptions) interrupt(failure);
  }

  /** A backstop for a whole call, a little later than the waits in it, which know more. */
  outlast<T>(call: Promise<T>): Promise<T> {
    return this.race(call, 'the browser had not answered', 30);
  }

  /** The promise's outcome, unless the test's time runs out first, for the reason `stuck`. */
  race<T>(promise: Promise<T>, stuck: string | (() => string), grace = 0): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      const end = (): void => {
        clearTimeout(timer);
        this.interruptions.delete(interrupt);
      };
      const interrupt = (failure: CallFailure): void => {
        end();
        reject(failure);
      };
      const timeOut = (): void =>
        interrupt(new CallFailure(typeof stuck === 'string' ? stuck : stuck(), { timedOut: true }));
      const timer = setTimeout(
        timeOut,
        Math.max(0, Math.min(this.timeLeft + grace, LONGEST_TIMER)),
      );
      this.interruptions.add(interrupt);
      promise.then(resolve, reject).finally(end);
      if (this.cancellation) interrupt(this.cancellation);
      // A loop of quick waits would otherwise never meet its timer.
      else if (this.timeLeft + grace < 0) timeOut();
    });
  }
}
