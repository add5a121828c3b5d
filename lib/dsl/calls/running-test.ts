import { now } from '../../base/clock';
import type { Call } from '../../bridge/messages';
import type { AttachedContent, FailureEvidence } from '../../bridge/records';
import type { StepTrace } from '../../bridge/trace';
import type { AwaitedMail } from '../questions';
import type { UserHandle } from './user-handle';

/** A `context.step`. Its id tells it from others of the same title. */
export interface StepGroup {
  id: string;
  title: string;
}

export type Deferred = () => unknown;

/** One call, for the report. */
export interface StepRecord extends StepTrace {
  user: string;
  title: string;
  startedAt: number;
  duration: number;
  failed: boolean;
  /** Holds the stack of the user's call. */
  origin: { stack?: string };
  /** A JPEG, in base 64. */
  screenshot?: string;
  /** Outermost first. */
  groups?: StepGroup[];
}

export interface RunningTestOptions {
  /** In milliseconds, with 0 for none. A test can change it as it runs. */
  timeout(): number;
  /** Whether the test says itself when it is over, by calling `done`. */
  takesDone: boolean;
  onFailure(): void;
  /** Called when the test's timeout is paused, and when it runs again. */
  onClock?(isRunning: boolean): void;
  onStep(step: StepRecord): void;
  onAttach?(attached: AttachedContent): void;
  /** Ends the test as skipped, by throwing. */
  skip?(reason: string): never;
  /** Told of each blocking call on a tab that has succeeded. */
  onCall?(call: Call): void;
}

/** The test or hook that is running, with its pending callbacks. */
export class RunningTest {
  static current: RunningTest | undefined;
  /** Lets a format whose tests overlap take an uncaught error for one of them. */
  static claimStrayError: ((error: unknown) => boolean) | undefined;

  readonly startedAt = now();
  readonly users = new Set<UserHandle>();
  lastUser: UserHandle | undefined;
  /** The first failure that did not come from the test's own stack. */
  failure: { error: unknown } | undefined;
  /** Run when the test is about to pass. One that throws fails it. */
  readonly checks: (() => void)[] = [];
  /** In the order given, and so run from the end. */
  readonly deferred: Deferred[] = [];
  /** The errors of `soft` assertions. */
  readonly softFailures: unknown[] = [];
  /** Pages that have a part in its failure, and are no longer open. */
  readonly closedPages: (FailureEvidence & { user: string })[] = [];
  /** The `context.step` calls that are under way, outermost first. */
  groups: StepGroup[] = [];
  awaitedMail: AwaitedMail | undefined;
  ended = false;
  /** Milliseconds that do not count against it: at the prompt, or spent on tracing and pacing. */
  excused = 0;
  private outstanding = 0;
  private onIdle: (() => void) | undefined;

  constructor(readonly options: RunningTestOptions) {
    RunningTest.current = this;
  }

  static require(what = 'The browser'): RunningTest {
    if (RunningTest.current) return RunningTest.current;
    throw new Error(`${what} can be used only inside a test or a hook, such as it() or before().`);
  }

  /** A little ahead of Mocha's own timer, so that the failure that knows more comes first. */
  get deadline(): number {
    const timeout = this.options.timeout();
    return timeout
      ? this.startedAt + this.excused + timeout - Math.min(100, timeout / 10)
      : Number.MAX_SAFE_INTEGER;
  }

  /** The soft failures, and then any that did not come from its own stack. */
  get errors(): unknown[] {
    return [...this.softFailures, ...(this.failure ? [this.failure.error] : [])];
  }

  addStep(step: StepRecord): void {
    this.options.onStep(this.groups.length > 0 ? { ...step, groups: this.groups } : step);
  }

  excuse(time: number): void {
    this.excused += time;
    if (!this.ended) this.options.onClock?.(true);
  }

  /** Runs `work` with no deadline running. */
  offTheClock(work: () => void): void {
    const start = now();
    this.options.onClock?.(false);
    try {
      work();
    } finally {
      this.excuse(now() - start);
    }
  }

  fail(error: unknown): void {
    if (this.ended) throw error;
    this.failure ??= { error };
    this.options.onFailure();
  }

  /** Keeps the test from passing until the returned function is called. */
  hold(): () => void {
    this.outstanding++;
    return () => {
      if (--this.outstanding === 0) this.onIdle?.();
    };
  }

  /** Makes the test wait for a promise, and fail with it. */
  follow(promise: Promise<unknown>): void {
    const release = this.hold();
    void promise.catch((error: unknown) => this.fail(error)).finally(release);
  }

  get isIdle(): boolean {
    return this.outstanding === 0;
  }

  whenIdle(callback: () => void): void {
    if (this.isIdle) callback();
    else this.onIdle = callback;
  }

  end(): void {
    this.ended = true;
    if (RunningTest.current === this) RunningTest.current = undefined;
  }
}
