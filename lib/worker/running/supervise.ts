import Mocha from 'mocha';
import { clearTimeout, now, setImmediate, setTimeout } from '../../base/clock';
import { isDebugging } from '../../base/debugging';
import type { AttachedContent } from '../../bridge/records';
import { RunningTest, type StepRecord } from '../../dsl/calls/running-test';
import { comparisons } from '../../dsl/calls/tab-handle';
import { joinErrors } from '../error-record';
import { deferToEndOf, isHook, runDeferred, suiteServedBy } from './clean-up';
import { UnawaitedWatch } from './unawaited';

export interface Supervision {
  /** Also called when the runnable changes its timeout. */
  onBegin(runnable: Mocha.Runnable, timeLeft: number): void;
  onStep(step: StepRecord): void;
  /** What a test, a hook or a clean-up has taken. */
  onTime(time: number): void;
  onAttach(attached: AttachedContent): void;
  onSkip(runnable: Mocha.Runnable, reason: string): void;
  /** Checks the pages once more, before Mocha is told the outcome. May fail the running test. */
  beforeEnd(running: RunningTest): void;
  onEnd(running: RunningTest, error: unknown): void;
}

/** The private fields of Mocha's timer for a runnable. */
interface Timed {
  timer?: unknown;
  _timeoutError(timeout: number): Error;
}

let supervision: Supervision | undefined;
/** A `beforeEach` hook that has passed, and leaves its clean-ups and soft failures to the test. */
let hookBefore: RunningTest | undefined;

export const setSupervision = (next: Supervision): void => void (supervision = next);

/** What `this.skip()` throws to end a function. */
export const isSkipSignal = (error: unknown): boolean =>
  (error as Error | undefined)?.name === 'PendingError';

function asOneError(errors: unknown[]): unknown {
  const error = joinErrors(errors);
  const comparison = errors.map((one) => comparisons.get(one as object)).find(Boolean);
  if (comparison) comparisons.set(error as object, comparison);
  return error;
}

function supervised(
  runnable: Mocha.Runnable,
  run: (done: Mocha.Done) => void,
  report: Mocha.Done,
  watcher: Supervision,
): void {
  const isDebugged = isDebugging();
  const timers: NodeJS.Timeout[] = [];
  const ownTimeout = (): number =>
    isDebugged ? 0 : Mocha.Runnable.prototype.timeout.call<Mocha.Runnable, [], number>(runnable);
  const conclude = (thrown?: unknown): void => {
    if (running.ended) return;
    let error = thrown;
    try {
      if (!error && !runnable.pending) {
        watcher.beforeEnd(running);
        for (const check of running.checks) check();
      }
    } catch (failure) {
      error = failure;
    }
    const early =
      running.failure && !isSkipSignal(running.failure.error) ? running.failure : undefined;
    if (early) error = early.error || new Error(`A callback threw ${String(early.error)}`);
    running.end();
    unawaited.stop();
    runnable.clearTimeout();
    for (const timer of timers) clearTimeout(timer);
    Reflect.deleteProperty(runnable, 'timeout');
    runnable.duration = now() - running.startedAt - running.excused;
    watcher.onTime(runnable.duration);
    // Keeps Mocha from reporting a late call of done as a second outcome.
    if (error) runnable.timedOut = true;
    if (isHook(runnable, 'before each') && !error && !runnable.pending) {
      hookBefore = running;
      watcher.onEnd(running, undefined);
      return report();
    }
    const errors = [...running.softFailures, ...(error && !isSkipSignal(error) ? [error] : [])];
    watcher.onEnd(running, asOneError(errors));
    const suite = running.deferred.length > 0 && suiteServedBy(runnable);
    if (suite) deferToEndOf(suite, running.deferred.splice(0));
    const finish = (): void => {
      // Mocha would report a skip and drop the failure.
      if (errors.length > 0) runnable.pending = false;
      report(asOneError(errors) ?? error);
    };
    if (running.deferred.length === 0) finish();
    else void cleanUp(errors).then(() => setImmediate(finish));
  };
  /** After the evidence has been gathered, which a clean-up might destroy. Adds to `errors`. */
  const cleanUp = async (errors: unknown[]): Promise<void> => {
    const { deferred } = running;
    const { timeout, onStep, onAttach } = running.options;
    const onClock = (isRunning: boolean): void =>
      watcher.onBegin(runnable, isRunning ? ownTimeout() : 0);
    for (let next = deferred.pop(); next; next = deferred.pop()) {
      const startedAt = now();
      const ran = await runDeferred(next, { timeout, onStep, onAttach, onClock });
      deferred.push(...ran.deferred);
      watcher.onTime(now() - startedAt);
      if (errors.length === 0 && ran.errors.length > 0) watcher.onEnd(ran, ran.errors[0]);
      errors.push(...ran.errors);
    }
  };
  const skip = (reason: string): never => {
    watcher.onSkip(runnable, reason);
    return runnable.skip() as never;
  };
  const running = new RunningTest({
    timeout: ownTimeout,
    takesDone: !!runnable.async,
    onFailure: () => setImmediate(conclude),
    onStep: (step) => watcher.onStep(step),
    onAttach: (attached) => watcher.onAttach(attached),
    skip: isHook(runnable, 'after') ? undefined : skip,
    onClock(isRunning) {
      if (!isRunning) return watcher.onBegin(runnable, 0);
      announce();
      // Mocha's own timer knows nothing of the time that has been excused.
      const { timer, _timeoutError } = runnable as unknown as Timed;
      runnable.clearTimeout();
      if (timer && timers.length === 0)
        failAtTimeout(100, () => _timeoutError.call(runnable, ownTimeout()));
    },
  });
  running.deferred.push(...(hookBefore?.deferred ?? []));
  running.softFailures.push(...(hookBefore?.softFailures ?? []));
  hookBefore = undefined;
  const failAtTimeout = (grace: number, error: () => Error): void => {
    if (!ownTimeout()) return;
    const left = (): number => running.deadline + grace - now();
    const check = (): void => (left() > 0 ? failAtTimeout(grace, error) : conclude(error()));
    timers.push(setTimeout(check, Math.min(left(), 2 ** 31 - 1)));
  };
  const announce = (): void => {
    const timeout = ownTimeout();
    const end = running.startedAt + running.excused + timeout;
    watcher.onBegin(runnable, timeout && Math.max(1, end - now()));
  };
  runnable.timeout = ((...args: [string | number] | []) => {
    if (args.length === 0) return ownTimeout() && ownTimeout() + running.excused;
    Reflect.apply(Mocha.Runnable.prototype.timeout, runnable, args);
    announce();
    return runnable;
  }) as Mocha.Runnable['timeout'];
  announce();
  runnable.timedOut = false;
  const unawaited = new UnawaitedWatch();
  const onDone = (error?: unknown): void => {
    // One more tick of the event loop lets a promise that was rejected, and not awaited, come to light.
    const soon = (then: () => void): void => void setImmediate(then);
    if (error || runnable.pending) return soon(() => conclude(error));
    failAtTimeout(200, () => new Error('A callback was still waiting at the timeout.'));
    running.whenIdle(() => {
      timers.forEach(clearTimeout);
      soon(() => unawaited.finish(running, conclude));
    });
  };
  unawaited.run(() => run(onDone));
}

/** Makes each test and hook a `RunningTest`, which passes only once its callbacks have run. */
export function superviseRunnables(): void {
  const { run } = Mocha.Runnable.prototype;
  Mocha.Runnable.prototype.run = function (this: Mocha.Runnable, report: Mocha.Done): void {
    if (this.isPending() || !supervision) run.call(this, report);
    else supervised(this, (done) => run.call(this, done), report, supervision);
  };
}
