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
  error: string | null;
  hasScreenshot: 0 | 1;
}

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

  addResult(row: Omit<ResultRow, 'id' | 'hasScreenshot'>, screenshot: Buffer | null): void {
    const { runId, key, kind, file, title, state, startedAt, duration, mailDelay, error } = row;
    this.write(
      `INSERT OR REPLACE INTO results (run_id, check_key, kind, file, title, state, started_at, duration, mail_delay, error, screenshot)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
      ...[runId, key, kind, file, title, state, startedAt, duration, mailDelay, error, screenshot],
    );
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
  runs(most: number): RunRow[] {
    return this.read(
      `SELECT id, started_at AS startedAt, ended_at AS endedAt, state, problem, report_problem AS reportProblem
       FROM runs ORDER BY id DESC LIMIT ?`,
      most,
    );
  }

  /** The results of a run and of all after it, oldest first. */
  resultsSince(runId: number): ResultRow[] {
    return this.read(
      `SELECT id, run_id AS runId, check_key AS key, kind, file, title, state, started_at AS startedAt, duration,
              mail_delay AS mailDelay, error, screenshot IS NOT NULL AS hasScreenshot
       FROM results WHERE run_id >= ? ORDER BY id`,
      runId,
    );
  }

  screenshot(resultId: number): Buffer | undefined {
    const [row] = this.read<{ screenshot: ArrayBuffer | null }>(
      'SELECT screenshot FROM results WHERE id = ?',
      resultId,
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
