import Mocha from 'mocha';
import { clearTimeout, setTimeout } from '../../base/clock';
import { formatDuration } from '../../base/text/format-duration';
import { RunningTest, type Deferred, type RunningTestOptions } from '../../dsl/calls/running-test';
import { NotRemembered } from '../../dsl/memory';
import { metadata } from '../../dsl/mocha-metadata';
import { warn } from '../../dsl/warn';
import { CLEAN_UP } from '../../report/results';

const bySuite = new WeakMap<Mocha.Suite, Deferred[]>();

export const isHook = (runnable: Mocha.Runnable, kind: string): boolean =>
  runnable instanceof Mocha.Hook && runnable.title.startsWith(`"${kind}`);

const topOf = (suite: Mocha.Suite): Mocha.Suite =>
  suite.parent && !suite.parent.root ? topOf(suite.parent) : suite;

/** What a `before` hook or a `feature.step` has set up is for the tests after it, and so lasts as long as this suite. */
export function suiteServedBy(runnable: Mocha.Runnable): Mocha.Suite | undefined {
  if (isHook(runnable, 'before all')) return runnable.parent;
  return metadata.steps.has(runnable) ? runnable.parent && topOf(runnable.parent) : undefined;
}

/** An `after` hook that runs what has been deferred to the end of a suite, if anything has. */
export function cleanUpHookFor(suite: Mocha.Suite): Mocha.Hook | undefined {
  if (!bySuite.has(suite)) return undefined;
  const hook = new Mocha.Hook('"after all" hook: clean-up', () => {
    RunningTest.require().deferred.push(...(bySuite.get(suite) ?? []));
    bySuite.delete(suite);
  });
  hook.timeout(suite.timeout());
  return Object.assign(hook, { parent: suite, ctx: suite.ctx, file: suite.file });
}

export function deferToEndOf(suite: Mocha.Suite, deferred: Deferred[]): void {
  const earlier = bySuite.get(suite);
  bySuite.set(suite, [...(earlier ?? []), ...deferred]);
  // The root's hooks are run apart, after every feature.
  if (earlier || suite.root) return;
  // First, since Mocha runs no `after` hook behind one that fails.
  (suite as unknown as { _afterAll: unknown[] })._afterAll.unshift(cleanUpHookFor(suite));
}

type Options = Pick<RunningTestOptions, 'timeout' | 'onStep' | 'onAttach' | 'onClock'>;

/** The line that was to remember a value has failed or was not chosen, so what the value stood for was never made. */
async function attempt(cleanUp: Deferred): Promise<void> {
  try {
    await cleanUp();
  } catch (error) {
    if (!(error instanceof NotRemembered)) throw error;
    warn(`the clean-up stops here. ${error.message}`, error);
  }
}

/** Runs one deferred function with a whole timeout of its own, since the test may have used its own up. */
export async function runDeferred(cleanUp: Deferred, options: Options): Promise<RunningTest> {
  let stop = (): void => {};
  const stopped = new Promise<void>((resolve) => (stop = resolve));
  const running = new RunningTest({ ...options, takesDone: false, onFailure: stop });
  running.groups = [CLEAN_UP];
  const timeout = Math.min(options.timeout(), 2 ** 31 - 1);
  const late = new Error(`A clean-up had not finished after ${formatDuration(timeout)}.`);
  const timer = timeout ? setTimeout(() => running.fail(late), timeout) : undefined;
  options.onClock?.(true);
  attempt(cleanUp).then(
    () => running.whenIdle(stop),
    (error: unknown) =>
      running.ended || running.fail(error ?? new Error('A clean-up was rejected.')),
  );
  await stopped;
  clearTimeout(timer);
  running.end();
  return running;
}
