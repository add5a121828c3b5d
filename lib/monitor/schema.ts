import type Libsql from 'libsql';
import { UsageError } from '../base/usage-error';

/** Tells a history from any other SQLite file: "Spfd". */
const APPLICATION_ID = 0x53706664;

/** Entry n takes a database from version n to n + 1. Released entries are never changed. */
export const MIGRATIONS = [
  `CREATE TABLE runs (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     started_at INTEGER NOT NULL,
     ended_at INTEGER,
     state TEXT NOT NULL, -- running, passed, failed, error or interrupted
     problem TEXT,
     report_problem TEXT
   );
   CREATE TABLE results (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     run_id INTEGER NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
     check_key TEXT NOT NULL,
     kind TEXT NOT NULL,
     file TEXT NOT NULL,
     title TEXT NOT NULL,
     state TEXT NOT NULL, -- passed, failed or skipped
     started_at INTEGER NOT NULL,
     duration INTEGER NOT NULL,
     mail_delay INTEGER,
     error TEXT,
     screenshot BLOB,
     UNIQUE (run_id, check_key)
   );
   CREATE INDEX results_by_check ON results (check_key, run_id);
   CREATE TABLE marks (
     mark TEXT PRIMARY KEY,
     run_id INTEGER NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
     confirmed_at INTEGER
   );`,
  // What results.screenshot holds stays there, since moving every picture could take minutes.
  `ALTER TABLE results ADD COLUMN earlier_errors TEXT; -- a JSON list, if tries failed before the last
   ALTER TABLE results ADD COLUMN blocked_by TEXT;
   CREATE TABLE views (
     result_id INTEGER NOT NULL REFERENCES results (id) ON DELETE CASCADE,
     position INTEGER NOT NULL,
     user TEXT NOT NULL,
     url TEXT NOT NULL,
     has_failed INTEGER NOT NULL,
     screenshot BLOB,
     PRIMARY KEY (result_id, position)
   )`,
];

/** Brings a database up to date. Each step happens whole or not at all. */
export function migrate(database: Libsql.Database, name: string, migrations = MIGRATIONS): void {
  const first = (sql: string): number =>
    Object.values(database.prepare(sql).all()[0] as object)[0] as number;
  const version = first('PRAGMA user_version');
  if (
    first('PRAGMA application_id') !== APPLICATION_ID &&
    first('SELECT count(*) FROM sqlite_master') > 0
  ) {
    throw new UsageError(
      `${name} is a database, but not a monitor's history, so it is left alone.`,
    );
  }
  if (version > migrations.length)
    throw new UsageError(
      `${name} is a history of version ${version}, which needs a newer Specford.`,
    );
  for (const [index, migration] of migrations.entries()) {
    if (index < version) continue;
    database.transaction(() =>
      database.exec(
        `${migration}; PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${index + 1}`,
      ),
    )();
  }
}
