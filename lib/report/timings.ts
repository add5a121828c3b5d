import { displayPath } from '../base/files/display-path';
import { readText } from '../base/files/read-text';
import { writeAtomically } from '../base/files/write-atomically';
import { messageOf } from '../base/message-of';
import { isRecord, milliseconds } from '../base/shape';
import { UsageError } from '../base/usage-error';
import type { RunResults } from './results';

const FORMAT = 'specford-timings';
const VERSION = 1;

/** The milliseconds that each file takes, by `timingKey`. */
export type Timings = Record<string, number>;

/** The same on every machine. `file` is relative to where the command ran. */
export const timingKey = (file: string, project?: string): string =>
  `${project ? `[${project}] ` : ''}${file.replaceAll('\\', '/')}`;

export function addTime(timings: Timings, key: string, time: number): void {
  timings[key] = (timings[key] ?? 0) + Math.round(time);
}

/** Results of versions 1 and 2 may have only the tests' own times. */
export function timingsOf({ timings, results }: RunResults): Timings {
  if (timings) return timings;
  const sums: Timings = {};
  for (const { file, project, duration } of results)
    addTime(sums, timingKey(file, project), duration);
  return sums;
}

export function readTimings(file: string): Timings {
  const name = displayPath(file);
  let stored: unknown;
  try {
    stored = JSON.parse(readText(file));
  } catch (error) {
    throw new UsageError(
      `${name} cannot be read as timings: ${messageOf(error)}\nEvery shard needs the same file, which \`specford merge --timings\` writes.`,
    );
  }
  if (!isRecord(stored) || stored.format !== FORMAT)
    throw new UsageError(
      `${name} does not hold the timings that \`specford merge --timings\` writes.`,
    );
  const { version, files } = stored;
  if (version !== VERSION)
    throw new UsageError(
      `${name} holds timings of version ${String(version)}, which needs a newer Specford.`,
    );
  if (!isRecord(files) || !Object.values(files).every((time) => milliseconds.accepts(time)))
    throw new UsageError(
      `${name} is damaged: "files" must have a number of milliseconds for each file.`,
    );
  return files as Timings;
}

/** Sorted, so that it changes little in version control. */
export function writeTimings(file: string, timings: Timings): void {
  const files = Object.fromEntries(Object.entries(timings).sort(([a], [b]) => (a < b ? -1 : 1)));
  writeAtomically(
    file,
    `${JSON.stringify({ format: FORMAT, version: VERSION, files }, null, 2)}\n`,
  );
}
