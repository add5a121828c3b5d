import { messageOf } from '../../base/message-of';
import { RunningTest, type RunningTestOptions } from '../../dsl/calls/running-test';
import { host } from '../../dsl/host';

export interface Outcome {
  /** What to print. */
  output: string;
  hasFailed?: boolean;
}

/** Runs `work` apart from the test: on a clock of its own, and with no effect on the test's outcome. */
export function outsideTest(work: () => string, onCall?: RunningTestOptions['onCall']): Outcome {
  const paused = RunningTest.current;
  const running = new RunningTest({
    timeout: () => host.settings.timeout,
    takesDone: false,
    onFailure() {},
    onStep() {},
    onCall,
    onAttach: paused?.options.onAttach,
  });
  try {
    const output = work();
    const { errors } = running;
    if (errors.length === 0) return { output };
    return { output: [output, ...errors.map(messageOf)].join('\n'), hasFailed: true };
  } catch (error) {
    return { output: messageOf(error), hasFailed: true };
  } finally {
    running.end();
    RunningTest.current = paused;
    paused?.deferred.push(...running.deferred);
  }
}
