import type { History, ResultRow, RunFilter, RunRow, View } from './history';

const RUNS_SHOWN = 30;

export interface CheckResult extends Pick<
  ResultRow,
  'state' | 'duration' | 'mailDelay' | 'error' | 'earlierErrors' | 'blockedBy'
> {
  run: number;
  /** Whether it passed only on a retry. */
  isFlaky: boolean;
  at: string;
  /** This and the screenshots are paths on the status server. */
  page: string;
  /** The first among `users`. */
  screenshot: string | null;
  /** The one whose call failed comes first. */
  users: (Omit<View, 'hasScreenshot'> & { screenshot: string | null })[];
}

export interface TitledResult extends CheckResult {
  title: string;
  file: string;
}

export interface Check extends TitledResult {
  /** Newest first, beginning with the result above. */
  history: CheckResult[];
}

/** A result's state as a reader is told it. */
export type Outcome = ResultRow['state'] | 'flaky' | 'blocked';

export interface Run extends Omit<RunRow, 'startedAt' | 'endedAt'> {
  startedAt: string;
  endedAt: string | null;
  page: string;
  counts: Record<Outcome, number>;
  /** With those of hooks and .spec commands, which are no checks once they work again. */
  failures: TitledResult[];
}

export interface RunDetail extends Run {
  results: TitledResult[];
}

export interface RunList {
  runs: Run[];
  /** The path of the next list, if there are older runs. */
  older: string | null;
}

/** What /status.json gives, and the page shows. */
export interface Status extends RunList {
  version: 1;
  state: 'passed' | 'failed' | 'unknown';
  nextRun: string | null;
  checks: Check[];
}

const iso = (time: number): string => new Date(time).toISOString();

export const outcomeOf = ({ state, isFlaky, blockedBy }: CheckResult): Outcome =>
  isFlaky ? 'flaky' : blockedBy === null ? state : 'blocked';

export function countsOf(results: CheckResult[]): Run['counts'] {
  const counts = { failed: 0, blocked: 0, flaky: 0, passed: 0, skipped: 0 };
  for (const result of results) counts[outcomeOf(result)]++;
  return counts;
}

/** Whether a run got through all of its checks. */
export const isComplete = ({ state }: Pick<RunRow, 'state'>): boolean =>
  state === 'passed' || state === 'failed';

/** Nothing failed in such a run, but it shows nothing to work either. */
export const isEmpty = ({ state, counts }: Run): boolean =>
  state === 'passed' && counts.passed + counts.flaky === 0;

function toCheckResult(row: ResultRow): CheckResult {
  const { id, runId, state, startedAt, duration, mailDelay, error, earlierErrors, blockedBy } = row;
  const users = row.views.map(({ hasScreenshot, ...view }, position) => ({
    ...view,
    screenshot: hasScreenshot
      ? `/screenshots/${id}${position > 0 ? `-${position}` : ''}.png`
      : null,
  }));
  return {
    run: runId,
    state,
    isFlaky: state === 'passed' && earlierErrors.length > 0,
    at: iso(startedAt),
    duration,
    mailDelay,
    error,
    earlierErrors,
    blockedBy,
    page: `/results/${id}`,
    screenshot: (state === 'failed' && users[0]?.screenshot) || null,
    users,
  };
}

export const toTitledResult = (row: ResultRow): TitledResult => ({
  title: row.title,
  file: row.file,
  ...toCheckResult(row),
});

const URGENCY: Record<Outcome, number> = { failed: 0, blocked: 1, flaky: 2, passed: 3, skipped: 3 };

const urgentFirst = (a: TitledResult, b: TitledResult): number =>
  URGENCY[outcomeOf(a)] - URGENCY[outcomeOf(b)] || a.title.localeCompare(b.title);

export function runDetailOf(history: History, run: RunRow): RunDetail {
  const results = history.resultsOf(run.id).map(toTitledResult).sort(urgentFirst);
  return {
    ...run,
    startedAt: iso(run.startedAt),
    endedAt: run.endedAt === null ? null : iso(run.endedAt),
    page: `/runs/${run.id}`,
    counts: countsOf(results),
    failures: results.filter(({ state }) => state === 'failed'),
    results,
  };
}

export function runListOf(history: History, filter: RunFilter = {}): RunList {
  const rows = history.runs(RUNS_SHOWN + 1, filter);
  const runs = rows.slice(0, RUNS_SHOWN).map((row) => {
    const { results: _, ...run } = runDetailOf(history, row);
    return run;
  });
  const query = `${filter.isFailing ? 'failed&' : ''}before=${runs.at(-1)?.id}`;
  return { runs, older: rows.length > runs.length ? `/runs?${query}` : null };
}

function checksOf(history: History, runs: Run[]): Check[] {
  const lastComplete = runs.find(isComplete)?.id ?? 0;
  const byCheck = new Map<string, ResultRow[]>();
  for (const row of history.resultsSince(runs.at(-1)?.id ?? 0))
    byCheck.set(row.key, [row, ...(byCheck.get(row.key) ?? [])]);
  return (
    [...byCheck.values()]
      .map((rows) => ({
        ...toTitledResult(rows[0] as ResultRow),
        history: rows.map(toCheckResult),
      }))
      // A check that the last complete run did not have has been removed, or was a step that passes now.
      .filter(({ run }) => run >= lastComplete)
      .sort(urgentFirst)
  );
}

export function statusOf(history: History, nextRun: Date | null): Status {
  const list = runListOf(history);
  const checks = checksOf(history, list.runs);
  const last = list.runs.find(({ state }) => state !== 'running');
  const hasFailure = last?.state === 'error' || checks.some(({ state }) => state === 'failed');
  const hasPassed = last?.state === 'passed' && !isEmpty(last);
  return {
    version: 1,
    state: hasFailure ? 'failed' : hasPassed ? 'passed' : 'unknown',
    nextRun: nextRun?.toISOString() ?? null,
    checks,
    ...list,
  };
}
