import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import Libsql from 'libsql';
import { messageOf } from '../base/message-of';
import { UsageError } from '../base/usage-error';
import type { TestResult } from '../report/results';
import { migrate } from './schema';

export interface RunRow {
  id: number;
  startedAt: number;
  endedAt: number | null;
  state: 'running' | 'passed' | 'failed' | 'error' | 'interrupted';
  /** Why the checks could not be run. */
  problem: string | null;
  /** Why the run's report could not be sent. */
  reportProblem: string | null;
}

export interface ResultRow extends Pick<
  TestResult,
  'kind' | 'file' | 'title' | 'state' | 'startedAt' | 'duration'
> {
  id: number;
  runId: number;
  /** The same for a check in every run. */
  key: string;
  mailDelay: number | null;
  /** Why it failed, or the reason that it was skipped with. */
  error: string | null;
  /** The failures of its earlier tries. */
  earlierErrors: string[];
  /** The title of the failed hook or step that kept it from running. */
  blockedBy: string | null;
  views: View[];
}

/** What one user saw when a check failed. Version 1 kept a picture alone, with no user or address. */
export interface View {
  user: string | null;
  url: string | null;
  /** Whether it was a call of this user's that failed. */
  hasFailed: boolean;
  hasScreenshot: boolean;
}

export interface RunFilter {
  /** A run's id. */
  before?: number;
  /** Only those that had a failure, or could not be run. */
  isFailing?: boolean;
}

const ALL_VIEWS = `(SELECT result_id, position, user, url, has_failed, screenshot FROM views
  UNION ALL SELECT id, 0, NULL, NULL, 0, screenshot FROM results WHERE screenshot IS NOT NULL)`;

const DAY = 24 * 60 * 60 * 1000;

/** The system lets go of this lock however its holder ends, which no file with a process id would. */
function lock(file: string): Libsql.Database {
  const holder = new Libsql(`${file}.lock`);
  try {
    holder.exec('PRAGMA busy_timeout = 500; PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE');
    return holder;
  } catch {
    throw new UsageError(
      `Another monitor is using ${file}. Stop it, or give this one another --db.`,
    );
  }
}

/** What the monitor has seen. Each write is on disk before its call returns. */
export class History {
  private readonly database: Libsql.Database;
  private readonly lock: Libsql.Database;

  /** `file` is a full path, since the library would take some others for addresses. */
  constructor(file: string) {
    try {
      mkdirSync(dirname(file), { recursive: true });
      this.lock = lock(file);
      this.database = new Libsql(file);
      this.database.exec('PRAGMA busy_timeout = 5000; PRAGMA foreign_keys = ON');
      migrate(this.database, file);
    } catch (error) {
      throw error instanceof UsageError
        ? error
        : new UsageError(`${file} cannot be opened as a monitor's history: ${messageOf(error)}`);
    }
    // Whoever was running these is gone, or we would not have the lock.
    this.write("UPDATE runs SET state = 'interrupted' WHERE state = 'running'");
  }

  close(): void {
    this.database.close();
    this.lock.close();
  }

  beginRun(): number {
    return this.write("INSERT INTO runs (started_at, state) VALUES (?, 'running')", Date.now());
  }

  endRun(id: number, state: RunRow['state'], problem: string | null): void {
    this.write(
      'UPDATE runs SET state = ?, problem = ?, ended_at = ? WHERE id = ?',
      state,
      problem,
      Date.now(),
      id,
    );
  }

  noteReportProblem(id: number, problem: string): void {
    this.write('UPDATE runs SET report_problem = ? WHERE id = ?', problem, id);
  }

  addResult(
    row: Omit<ResultRow, 'id' | 'views'>,
    views: (Omit<View, 'hasScreenshot'> & { screenshot: Buffer | null })[],
  ): void {
    const { runId, key, kind, file, title, state, startedAt, duration, mailDelay, error } = row;
    const earlierErrors = row.earlierErrors.length > 0 ? JSON.stringify(row.earlierErrors) : null;
    this.database.transaction(() => {
      const id = this.write(
        `INSERT OR REPLACE INTO results (run_id, check_key, kind, file, title, state, started_at, duration, mail_delay, error, earlier_errors, blocked_by)
         VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
        ...[runId, key, kind, file, title, state, startedAt, duration, mailDelay, error],
        ...[earlierErrors, row.blockedBy],
      );
      for (const [position, { user, url, hasFailed, screenshot }] of views.entries())
        this.write(
          'INSERT INTO views (result_id, position, user, url, has_failed, screenshot) VALUES (?, ?, ?, ?, ?, ?)',
          ...[id, position, user, url, Number(hasFailed), screenshot],
        );
    })();
  }

  /** Where a run has results under both keys, they are two checks, and stay so. */
  rename(oldKey: string, key: string, title: string): void {
    if (oldKey === key) return;
    this.write(
      'UPDATE OR IGNORE results SET check_key = ?, title = ? WHERE check_key = ?',
      key,
      title,
      oldKey,
    );
  }

  addMark(mark: string, runId: number): void {
    this.write('INSERT INTO marks (mark, run_id) VALUES (?, ?)', mark, runId);
  }

  /** False for a mark that no run has used. */
  confirmMark(mark: string): boolean {
    if (this.read('SELECT 1 FROM marks WHERE mark = ?', mark).length === 0) return false;
    this.write(
      'UPDATE marks SET confirmed_at = coalesce(confirmed_at, ?) WHERE mark = ?',
      Date.now(),
      mark,
    );
    return true;
  }

  /** Newest first. */
  runs(most: number, { before = Number.MAX_SAFE_INTEGER, isFailing }: RunFilter = {}): RunRow[] {
    const failing = `AND (state = 'error' OR EXISTS (SELECT 1 FROM results WHERE run_id = runs.id AND state = 'failed'))`;
    return this.read(
      `SELECT id, started_at AS startedAt, ended_at AS endedAt, state, problem, report_problem AS reportProblem
       FROM runs WHERE id < ? ${isFailing ? failing : ''} ORDER BY id DESC LIMIT ?`,
      before,
      most,
    );
  }

  run(id: number): RunRow | undefined {
    return this.runs(1, { before: id + 1 }).find((run) => run.id === id);
  }

  /** The results of a run and of all after it, oldest first. */
  resultsSince(runId: number): ResultRow[] {
    return this.results('run_id >= ?', runId);
  }

  resultsOf(runId: number): ResultRow[] {
    return this.results('run_id = ?', runId);
  }

  result(id: number): ResultRow | undefined {
    return this.results('id = ?', id)[0];
  }

  screenshot(resultId: number, position = 0): Buffer | undefined {
    const [row] = this.read<{ screenshot: ArrayBuffer | null }>(
      `SELECT screenshot FROM ${ALL_VIEWS} WHERE result_id = ? AND position = ?`,
      resultId,
      position,
    );
    return row?.screenshot ? Buffer.from(row.screenshot) : undefined;
  }

  /** The latest run is kept however old it is. */
  forgetOlderThan(days: number): void {
    this.write(
      'DELETE FROM runs WHERE started_at < ? AND id < (SELECT max(id) FROM runs)',
      Date.now() - days * DAY,
    );
  }

  private results(condition: string, value: number): ResultRow[] {
    const rows = this.read<
      Omit<ResultRow, 'earlierErrors' | 'views'> & { earlierErrors: string | null }
    >(
      `SELECT id, run_id AS runId, check_key AS key, kind, file, title, state, started_at AS startedAt, duration,
              mail_delay AS mailDelay, error, earlier_errors AS earlierErrors, blocked_by AS blockedBy
       FROM results WHERE ${condition} ORDER BY id`,
      value,
    );
    const views = new Map<number, View[]>();
    for (const { id, user, url, hasFailed, hasScreenshot } of this.read<View & { id: number }>(
      `SELECT result_id AS id, user, url, has_failed AS hasFailed, screenshot IS NOT NULL AS hasScreenshot
       FROM ${ALL_VIEWS} WHERE result_id BETWEEN ? AND ? ORDER BY position`,
      rows[0]?.id ?? 0,
      rows.at(-1)?.id ?? 0,
    )) {
      const view = { user, url, hasFailed: !!hasFailed, hasScreenshot: !!hasScreenshot };
      views.set(id, [...(views.get(id) ?? []), view]);
    }
    return rows.map((row) => ({
      ...row,
      earlierErrors: JSON.parse(row.earlierErrors ?? '[]') as string[],
      views: views.get(row.id) ?? [],
    }));
  }

  private write(sql: string, ...values: unknown[]): number {
    // The library would cut a text short at a zero.
    const safe = values.map((value) =>
      typeof value === 'string' ? value.replaceAll('\0', '\uFFFD') : value,
    );
    return Number(this.database.prepare(sql).run(safe).lastInsertRowid);
  }

  private read<Row>(sql: string, ...values: unknown[]): Row[] {
    return this.database.prepare(sql).all(values) as Row[];
  }
}
