import type { RunResults, SuiteName, TestResult } from '../../report/results';
import type { PlannedResult } from '../../runner/events';

/** Is told of a run as it goes, in the order of a run on one worker. */
export interface Reporter {
  /** Given the tests that are to run. */
  start?(outline: PlannedResult[]): void;
  /** A test in these suites is about to run. */
  enter?(suites: SuiteName[]): void;
  result?(result: TestResult): void;
  /** May give a line for the closing notes. */
  end(run: RunResults): Promise<string | void> | string | void;
}
