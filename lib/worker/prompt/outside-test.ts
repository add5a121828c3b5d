import { clearTimeout, setTimeout } from '../../base/clock';
import { messageOf } from '../../base/message-of';
import { formatDuration } from '../../base/text/format-duration';
import { RunningTest, type RunningTestOptions } from '../../dsl/calls/running-test';
import { host } from '../../dsl/host';

export interface Outcome {
  /** What to print. */
  output: string;
  hasFailed?: boolean;
}

/** Stands in for the running test until `end` is called. */
function standIn(onCall?: RunningTestOptions['onCall']): { running: RunningTest; end(): void } {
  const paused = RunningTest.current;
  const running = new RunningTest({
    timeout: () => host.settings.timeout,
    takesDone: false,
    onFailure() {},
    onStep() {},
    onCall,
    onAttach: paused?.options.onAttach,
  });
  const end = (): void => {
    running.end();
    RunningTest.current = paused;
    paused?.deferred.push(...running.deferred);
  };
  return { running, end };
}

const outcomeOf = (output: string, { errors }: RunningTest): Outcome =>
  errors.length === 0
    ? { output }
    : { output: [output, ...errors.map(messageOf)].join('\n'), hasFailed: true };

/** Runs `work` apart from the test: on a clock of its own, and with no effect on the test's outcome. */
export function outsideTest(work: () => string, onCall?: RunningTestOptions['onCall']): Outcome {
  const { running, end } = standIn(onCall);
  try {
    return outcomeOf(work(), running);
  } catch (error) {
    return { output: messageOf(error), hasFailed: true };
  } finally {
    end();
  }
}

/** The same for work that awaits. As a test does, it also waits for its callbacks. */
export async function awaitOutsideTest(
  work: (running: RunningTest) => Promise<void>,
): Promise<Outcome> {
  const { running, end } = standIn();
  const { timeout } = host.settings;
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    const error = new Error(`It had not ended after ${formatDuration(timeout)}.`);
    if (timeout > 0) timer = setTimeout(() => reject(error), Math.min(timeout, 2 ** 31 - 1));
  });
  try {
    await Promise.race([
      work(running).then(() => new Promise<void>((resolve) => running.whenIdle(resolve))),
      late,
    ]);
    for (const check of running.checks) check();
    return outcomeOf('', running);
  } catch (error) {
    return { output: messageOf(error), hasFailed: true };
  } finally {
    clearTimeout(timer);
    end();
  }
}
