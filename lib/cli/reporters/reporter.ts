import type { RunResults, SuiteName, TestResult } from '../../report/results';

export type PlannedResult = Pick<TestResult, 'id' | 'file' | 'suites' | 'title'>;

/** Hears of a run as it goes, in the order of a serial run. */
export interface Reporter {
  /** Given the tests that are to run. */
  start?(outline: PlannedResult[]): void;
  /** A test in these suites is about to run. */
  enter?(suites: SuiteName[]): void;
  result?(result: TestResult): void;
  /** Like `result`, but as soon as the result is known: in any order, and perhaps twice. */
  finished?(result: TestResult): void;
  /** May give a line for the closing notes. */
  end(run: RunResults): Promise<string | void> | string | void;
}
