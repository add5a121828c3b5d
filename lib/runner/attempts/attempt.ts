import type { TestInfo } from '../../ipc/messages';
import type { TestResult } from '../../report/results';
import type { Crash } from '../workers/worker-process';

/** One run of a test, or of a step or hook. It is never changed: a retry is another attempt. */
export interface Attempt {
  readonly result: Readonly<TestResult>;
  /** For a failed hook, the id of the test that it ran for. */
  readonly hookOf?: string;
  /** For a skipped test, the failed hook, step or crash that kept it from running. */
  readonly blockedBy?: Attempt;
  /** Set for a form that has passed only if its mail arrives. Gives the attempt as it ended. */
  readonly waitForMail?: () => Promise<Attempt>;
}

const blank = (test: TestInfo, state: TestResult['state']): TestResult => ({
  ...test,
  state,
  startedAt: Date.now(),
  duration: 0,
  earlierErrors: [],
  steps: [],
  evidence: [],
});

export const skippedAttempt = (test: TestInfo): Attempt => ({ result: blank(test, 'skipped') });

export const crashedAttempt = ({ reason, since }: Crash, test: TestInfo): Attempt => ({
  result: {
    ...blank(test, 'failed'),
    startedAt: since,
    duration: Date.now() - since,
    error: { name: 'Error', message: reason, frames: test.file ? [test.file] : [] },
  },
});
