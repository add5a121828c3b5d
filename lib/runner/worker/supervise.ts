import Mocha from 'mocha';
import { clearTimeout, now, setImmediate, setTimeout } from '../../base/clock';
import { isDebugging } from '../../base/debugging';
import { Activity, type StepRecord } from '../../dsl/calls/activity';

export interface Supervision {
  /** Also called when the runnable changes its timeout. */
  onBegin(runnable: Mocha.Runnable, timeLeft: number): void;
  onStep(step: StepRecord): void;
  /** The last look at the pages, before Mocha hears the outcome. May fail the activity. */
  beforeEnd(activity: Activity): void;
  onEnd(activity: Activity, failed: boolean): void;
}

let supervision: Supervision | undefined;

export const setSupervision = (next: Supervision): void => void (supervision = next);

/** What `this.skip()` throws to end a function. */
export const isSkipSignal = (error: unknown): boolean =>
  (error as Error | undefined)?.name === 'PendingError';

function supervised(
  runnable: Mocha.Runnable,
  run: (done: Mocha.Done) => void,
  report: Mocha.Done,
  watcher: Supervision,
): void {
  const isDebugged = isDebugging();
  const conclude = (thrown?: unknown): void => {
    if (activity.ended) return;
    let error = thrown;
    try {
      if (!error && !runnable.pending) {
        watcher.beforeEnd(activity);
        for (const check of activity.checks) check();
      }
    } catch (failure) {
      error = failure;
    }
    const early =
      activity.failure && !isSkipSignal(activity.failure.error) ? activity.failure : undefined;
    if (early) error = early.error || new Error(`A callback threw ${String(early.error)}`);
    activity.end();
    runnable.clearTimeout();
    Reflect.deleteProperty(runnable, 'timeout');
    runnable.duration = now() - activity.startedAt;
    // Keeps Mocha from reporting a late call of done as a second outcome.
    if (error) runnable.timedOut = true;
    watcher.onEnd(activity, !!error);
    report(error);
  };
  const activity = new Activity({
    timeout: () => runnable.timeout(),
    takesDone: !!runnable.async,
    onFailure: () => setImmediate(conclude),
    onStep: (step) => watcher.onStep(step),
  });
  const announce = (): void => {
    const timeout = runnable.timeout();
    watcher.onBegin(runnable, timeout && Math.max(1, activity.startedAt + timeout - now()));
  };
  runnable.timeout = ((...args: [string | number] | []) => {
    const result: unknown = Reflect.apply(Mocha.Runnable.prototype.timeout, runnable, args);
    if (args.length > 0) announce();
    return args.length === 0 && isDebugged ? 0 : result;
  }) as Mocha.Runnable['timeout'];
  announce();
  runnable.timedOut = false;
  run((error?: unknown) => {
    // A turn of the event loop lets a promise that was rejected, and not awaited, come to light.
    const soon = (): void => void setImmediate(conclude, error);
    if (error || runnable.pending) return soon();
    const timer =
      runnable.timeout() &&
      setTimeout(
        conclude,
        activity.deadline + 200 - now(),
        new Error('A callback was still waiting at the timeout.'),
      );
    activity.whenIdle(() => (clearTimeout(timer), soon()));
  });
}

/** Makes each test and hook an `Activity`, which passes only once its callbacks have run. */
export function superviseRunnables(): void {
  const { run } = Mocha.Runnable.prototype;
  Mocha.Runnable.prototype.run = function (this: Mocha.Runnable, report: Mocha.Done): void {
    if (this.isPending() || !supervision) run.call(this, report);
    else supervised(this, (done) => run.call(this, done), report, supervision);
  };
}
