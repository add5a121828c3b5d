import { messageOf } from '../../base/message-of';
import { Activity, type ActivityOptions } from '../../dsl/calls/running-test';
import { host } from '../../dsl/host';

export interface Outcome {
  /** What to print. */
  output: string;
  hasFailed?: boolean;
}

/** Runs `work` apart from the test: on a clock of its own, and with no effect on the test's outcome. */
export function aside(work: () => string, onCall?: ActivityOptions['onCall']): Outcome {
  const paused = Activity.current;
  const activity = new Activity({
    timeout: () => host.settings.timeout,
    takesDone: false,
    onFailure() {},
    onStep() {},
    onCall,
  });
  try {
    const output = work();
    if (!activity.failure) return { output };
    return { output: `${output}\n${messageOf(activity.failure.error)}`, hasFailed: true };
  } catch (error) {
    return { output: messageOf(error), hasFailed: true };
  } finally {
    activity.end();
    Activity.current = paused;
  }
}
