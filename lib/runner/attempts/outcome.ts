import type { TestResult } from '../../report/results';
import type { Attempt } from './attempt';

/** The latest attempt at a test, with the failures that it was a retry of. */
export interface Outcome {
  readonly attempt: Attempt;
  readonly retried: readonly Outcome[];
}

export const firstOutcome = (attempt: Attempt): Outcome => ({ attempt, retried: [] });

function withEarlierFailure(result: TestResult, failure: TestResult): TestResult {
  const { error, evidence, evidenceFolder, comparison, trace = result.trace } = failure;
  const attachments = [failure, result].flatMap((one) => one.attachments ?? []);
  return {
    ...result,
    ...(attachments.length > 0 && { attachments }),
    earlierErrors: [...failure.earlierErrors, ...(error ? [error] : []), ...result.earlierErrors],
    // For a flaky test, the evidence worth seeing is that of the attempt that failed.
    ...(!result.evidenceFolder && { evidence, evidenceFolder, comparison, trace }),
  };
}

export const resultOf = ({ attempt, retried }: Outcome): TestResult =>
  retried.map(resultOf).reduce(withEarlierFailure, attempt.result);
