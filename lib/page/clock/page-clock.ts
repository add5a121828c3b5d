import { withGlobal } from '@sinonjs/fake-timers';
import type { ClockState } from '../../bridge/work';
import type { ObserverHooks } from '../observer/hooks';
import type { Lineage } from '../observer/lineage';
import type { ScheduledTimer, TimerClock } from '../observer/timers';

/** A browser's own timers take no more. */
const LONGEST_DELAY = 2 ** 31 - 1;
/** As in a browser, a chain of more timers than this with no delay takes the shortest delay for each. */
const MOST_INSTANT_TIMERS = 5;
const SHORTEST_DELAY = 4;

/**
 * The time in one document. Fake timers keep it and the queue of timers. This makes it run, and fires
 * each timer in a task of its own, so that promises settle between two as they would without it.
 */
export class PageClock implements TimerClock {
  advance: Lineage | undefined;
  private readonly fake;
  /** What the clock read at a real time, while it runs. */
  private running: { time: number; real: number } | undefined;
  private readonly performanceAtStart: number;
  /** How many timers have fired since the time last moved. */
  private instantTimers = 0;
  private cancelWaking = (): void => {};
  /** The callback of the timer that fake timers have just taken off their queue. */
  private due: (() => void) | undefined;

  constructor(private readonly observer: ObserverHooks) {
    const { Date, Temporal, performance } = globalThis as typeof globalThis & { Temporal?: object };
    const noTimers = { setTimeout: () => 0, clearTimeout: () => {} };
    this.fake = withGlobal({ Date, Temporal, performance, ...noTimers }).createClock(
      observer.realDate(),
    );
    this.performanceAtStart = observer.now();
  }

  /** What `Date.now()` gives. */
  get time(): number {
    if (this.running)
      this.fake.now = Math.floor(this.running.time + this.observer.now() - this.running.real);
    return this.fake.now;
  }

  /** What `performance.now()` gives. */
  get sinceOrigin(): number {
    void this.time;
    return this.performanceAtStart + this.fake.performance.now();
  }

  /** `Temporal.Now` on this clock, where the browser has `Temporal`. */
  get temporalNow(): Record<string, (...args: unknown[]) => unknown> | undefined {
    void this.time;
    return (this.fake as { Temporal?: { Now: never } }).Temporal?.Now;
  }

  schedule(fire: () => void, delay: number, period: number | undefined): ScheduledTimer {
    const { fake } = this;
    let id: number;
    let dueAt: number;
    const set = (wait: number): void => {
      dueAt = fake.performance.now() + wait;
      id = fake.setTimeout(() => {
        if (period !== undefined) set(Math.max(period, SHORTEST_DELAY));
        this.due = fire;
      }, wait) as number;
    };
    void this.time;
    const least = this.instantTimers > MOST_INSTANT_TIMERS && this.advance ? SHORTEST_DELAY : 0;
    set(Math.max(least, Math.round(delay)));
    this.wake();
    return {
      cancel: () => fake.clearTimeout(id),
      isPaused: () => !this.running && dueAt > fake.performance.now(),
    };
  }

  /** Takes the driver's time. No timer fires for the difference. */
  follow({ time, realTime }: ClockState): void {
    this.pause();
    this.fake.setSystemTime(
      realTime === undefined ? time : time + this.observer.realDate() - realTime,
    );
    if (realTime !== undefined) this.running = { time: this.fake.now, real: this.observer.now() };
    this.wake();
  }

  pause(): number {
    const { time } = this;
    this.running = undefined;
    return time;
  }

  async advanceBy(duration: number): Promise<void> {
    const end = this.pause() + duration;
    this.advance = this.observer.newLineage();
    this.instantTimers = 0;
    this.cancelWaking();
    while (this.nextDueAt <= end)
      await this.inOwnTask(() => this.nextDueAt <= end && this.fireNext());
    this.fake.now = end;
    this.advance = undefined;
  }

  private get nextDueAt(): number {
    const { timerHeap } = this.fake as { timerHeap?: { peek(): { callAt: number } | undefined } };
    return timerHeap?.peek()?.callAt ?? Infinity;
  }

  /** What `work` throws is the page's uncaught error. This resolves once its microtasks have run. */
  private inOwnTask(work: () => unknown): Promise<void> {
    return new Promise((resolve) => {
      this.observer.queueTask(work);
      this.observer.queueTask(resolve);
    });
  }

  private fireNext(): void {
    const { time } = this;
    this.fake.next();
    this.instantTimers = this.fake.now > time ? 0 : this.instantTimers + 1;
    // A late timer must not turn the clock back.
    this.fake.now = Math.max(time, this.fake.now);
    const { due } = this;
    this.due = undefined;
    this.wake();
    due?.();
  }

  /** Sets a real timer for the next one that is due. */
  private wake(): void {
    this.cancelWaking();
    const wait = this.nextDueAt - this.time;
    if (this.advance || wait === Infinity || (!this.running && wait > 0)) return;
    this.cancelWaking = this.observer.setRealTimer(
      () => (this.nextDueAt <= this.time ? this.fireNext() : this.wake()),
      Math.min(wait, LONGEST_DELAY),
    );
  }
}
