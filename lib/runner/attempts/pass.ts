import { UsageError } from '../../base/usage-error';
import type { Notice, TestInfo } from '../../ipc/messages';
import type { PlannedFeature, PlannedTest } from '../../ipc/plan';
import type { Output } from '../events';
import { usesBrowser } from '../selecting/select';
import type { WorkerProcess } from '../workers/worker-process';
import { crashedAttempt, skippedAttempt, type Attempt } from './attempt';

/** What a worker's notices have to say about a feature. */
export type Progress =
  | { is: 'began'; test: TestInfo }
  | { is: 'attempt'; attempt: Attempt }
  | ({ is: 'output' } & Output);

export interface PassOptions {
  baseUrl?: string;
  bail: boolean;
  isRetry?: boolean;
  display(file: string): string;
  /** Turns a notice into progress, or handles it and gives nothing. */
  receive(notice: Notice): Progress | undefined;
}

function blocked({ result }: Attempt, blocker: Attempt): Attempt {
  const { kind, suites, title } = blocker.result;
  // A later test may as well have skipped itself.
  const isWithin =
    kind !== 'hook' || suites.every(({ id }, depth) => id === result.suites[depth]?.id);
  const cause = isWithin && !result.skipReason && { blockedBy: title };
  return { result: { ...result, ...cause }, blockedBy: blocker };
}

/** Has a worker run some of a feature's tests. Each of them gets an attempt, whatever happens. */
export async function runPass(
  worker: Pick<WorkerProcess, 'ask' | 'listener'>,
  feature: PlannedFeature,
  tests: PlannedTest[],
  { baseUrl, bail, isRetry = false, display, receive }: PassOptions,
  onProgress: (progress: Progress) => void,
): Promise<void> {
  const file = display(feature.file);
  const unreported = new Map(tests.map((test) => [test.id, test]));
  let blocker: Attempt | undefined;
  const report = (attempt: Attempt): void => {
    const { id, kind, state } = attempt.result;
    const isBlocked = state === 'skipped' && unreported.get(id)?.skipped === false;
    if (state === 'failed' && kind !== 'test') blocker = attempt;
    unreported.delete(id);
    onProgress({
      is: 'attempt',
      attempt: isBlocked && blocker ? blocked(attempt, blocker) : attempt,
    });
  };
  // Mocha says nothing of the tests that a failed hook keeps from running.
  const skipUpTo = (next?: string): void => {
    if (bail || (next !== undefined && !unreported.has(next))) return;
    for (const { id, kind, suites, title, project } of unreported.values()) {
      if (id === next) break;
      report(skippedAttempt({ id, kind, suites, title, project, file }));
    }
  };
  worker.listener = (notice) => {
    if (notice.is === 'busy' && notice.test) {
      skipUpTo(notice.test.id);
      onProgress({ is: 'began', test: notice.test });
    }
    const progress = receive(notice);
    if (progress?.is !== 'attempt') return progress && onProgress(progress);
    skipUpTo(progress.attempt.result.id);
    report(progress.attempt);
  };
  const ending = await worker.ask({
    do: 'run',
    feature: feature.id,
    tests: [...unreported.keys()],
    usesBrowser: usesBrowser({ feature, tests }),
    sequential: feature.sequential,
    baseUrl,
    bail,
    isRetry,
  });
  if (ending.is === 'done' && ending.problem) throw new UsageError(ending.problem);
  if (ending.is === 'crash') {
    const suites = feature.tests[0]?.suites.slice(0, 1) ?? [];
    const between = {
      id: `${feature.id}+crash`,
      kind: 'hook',
      file,
      suites,
      title: 'between tests',
      project: feature.project,
    } as const;
    report((blocker = crashedAttempt(ending, ending.test ?? between)));
  }
  skipUpTo();
}
