import { isFlaky, totalTimeOf, type TestResult } from '../../report/results';
import type { Attempt } from './attempt';

/** The latest attempt at a test, with the failures that it was a retry of. */
export interface Outcome {
  readonly attempt: Attempt;
  readonly retried: readonly Outcome[];
}

export const firstOutcome = (attempt: Attempt): Outcome => ({ attempt, retried: [] });

function withEarlierFailure(result: TestResult, failure: TestResult): TestResult {
  const {
    error,
    steps,
    requests,
    evidence,
    evidenceFolder,
    comparison,
    trace = result.trace,
  } = failure;
  const attachments = [failure, result].flatMap((one) => one.attachments ?? []);
  return {
    ...result,
    ...(attachments.length > 0 && { attachments }),
    earlierErrors: [...failure.earlierErrors, ...(error ? [error] : []), ...result.earlierErrors],
    totalTime: totalTimeOf(failure) + totalTimeOf(result),
    failedTry: result.failedTry ?? { steps, requests },
    // For a flaky test, the evidence worth seeing is that of the attempt that failed.
    ...(!result.evidenceFolder && { evidence, evidenceFolder, comparison, trace }),
  };
}

const withTries = ({ attempt, retried }: Outcome): TestResult =>
  retried.map(withTries).reduce(withEarlierFailure, attempt.result);

export function resultOf(outcome: Outcome): TestResult {
  const { requests, failedTry, ...result } = withTries(outcome);
  return isFlaky(result) ? { ...result, requests, failedTry } : result;
}
