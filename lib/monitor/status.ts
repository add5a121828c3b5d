import type { History, ResultRow, RunRow } from './history';

const RUNS_SHOWN = 30;

export interface CheckResult {
  run: number;
  state: ResultRow['state'];
  at: string;
  duration: number;
  mailDelay: number | null;
  error: string | null;
  /** A path on the status server. */
  screenshot: string | null;
}

export interface Check extends CheckResult {
  title: string;
  file: string;
  /** Newest first, beginning with the result above. */
  history: CheckResult[];
}

/** What /status.json gives, and the page shows. */
export interface Status {
  version: 1;
  state: 'passed' | 'failed' | 'unknown';
  nextRun: string | null;
  checks: Check[];
  runs: (Omit<RunRow, 'startedAt' | 'endedAt'> & { startedAt: string; endedAt: string | null })[];
}

const iso = (time: number): string => new Date(time).toISOString();

const toCheckResult = ({
  id,
  runId,
  state,
  startedAt,
  duration,
  mailDelay,
  error,
  hasScreenshot,
}: ResultRow): CheckResult => ({
  run: runId,
  state,
  at: iso(startedAt),
  duration,
  mailDelay,
  error,
  screenshot: hasScreenshot ? `/screenshots/${id}.png` : null,
});

/** Whether a run got through all of its checks. */
export const isComplete = ({ state }: Pick<RunRow, 'state'>): boolean =>
  state === 'passed' || state === 'failed';

export function statusOf(history: History, nextRun: Date | null): Status {
  const runs = history.runs(RUNS_SHOWN);
  const byCheck = new Map<string, ResultRow[]>();
  for (const row of history.resultsSince(runs.at(-1)?.id ?? 0))
    byCheck.set(row.key, [row, ...(byCheck.get(row.key) ?? [])]);
  // A check that the last complete run did not have has been removed, or was a step that passes now.
  const since = runs.find(isComplete)?.id ?? 0;
  const checks = [...byCheck.values()].flatMap((rows) => {
    const latest = rows[0] as ResultRow;
    return latest.runId < since
      ? []
      : [
          {
            title: latest.title,
            file: latest.file,
            ...toCheckResult(latest),
            history: rows.map(toCheckResult),
          },
        ];
  });
  checks.sort(
    (a, b) =>
      Number(b.state === 'failed') - Number(a.state === 'failed') || a.title.localeCompare(b.title),
  );
  const lastEnded = runs.find(({ state }) => state !== 'running')?.state;
  const hasFailure = lastEnded === 'error' || checks.some(({ state }) => state === 'failed');
  return {
    version: 1,
    state: hasFailure ? 'failed' : lastEnded === 'passed' ? 'passed' : 'unknown',
    nextRun: nextRun?.toISOString() ?? null,
    checks,
    runs: runs.map((run) => ({
      ...run,
      startedAt: iso(run.startedAt),
      endedAt: run.endedAt === null ? null : iso(run.endedAt),
    })),
  };
}
