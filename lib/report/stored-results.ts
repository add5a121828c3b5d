import { readFileSync } from 'node:fs';
import { displayPath } from '../base/files/display-path';
import { messageOf } from '../base/message-of';
import { isRecord } from '../base/shape';
import { UsageError } from '../base/usage-error';
import { withEachPicture, type RunResults, type TestResult } from './results';
import type { ResultsFolder } from './results-folder';

const FORMAT = 'specford-results';
/** Version 2 adds traces and compared screenshots, and version 3 attachments. */
const VERSIONS = [1, 2, 3];

/** The run with its images and attachments inside it, so that it stands alone. */
export function withEmbeddedFiles(run: RunResults, folder: ResultsFolder): RunResults {
  const embed = <T extends { screenshot?: string }>(holder: T): T =>
    holder.screenshot ? { ...holder, screenshot: folder.embed(holder.screenshot) } : holder;
  const results = run.results.map((result) => ({
    ...result,
    steps: result.steps.map(embed),
    evidence: result.evidence.map(embed),
    attachments: result.attachments?.flatMap((one) => {
      const file = folder.embed(one.file, one.type);
      return file ? { ...one, file } : [];
    }),
    comparison:
      result.comparison && withEachPicture(result.comparison, (image) => folder.embed(image)),
  }));
  return { ...run, results };
}

/** In the oldest version that can hold it, which the most programs can read. */
export function toStored(run: RunResults): string {
  const version = run.results.reduce(
    (least, { attachments, trace, comparison }) =>
      Math.max(least, attachments ? 3 : (trace ?? comparison) ? 2 : 1),
    1,
  );
  return JSON.stringify({ format: FORMAT, version, ...run });
}

const isResult = (value: unknown): value is TestResult =>
  isRecord(value) &&
  ['id', 'file', 'title'].every((key) => typeof value[key] === 'string') &&
  ['suites', 'steps', 'evidence', 'earlierErrors'].every((key) => Array.isArray(value[key])) &&
  (value.state === 'failed'
    ? isRecord(value.error)
    : value.state === 'passed' || value.state === 'skipped');

export function readStored(file: string): RunResults {
  const name = displayPath(file);
  let stored: unknown;
  try {
    stored = JSON.parse(readFileSync(file, 'utf8'));
  } catch (error) {
    throw new UsageError(`${name} cannot be read as a shard's results: ${messageOf(error)}`);
  }
  if (!isRecord(stored) || stored.format !== FORMAT)
    throw new UsageError(`${name} does not hold a shard's results.`);
  if (!VERSIONS.includes(stored.version as number)) {
    throw new UsageError(
      `${name} holds results of version ${String(stored.version)}, which needs a newer Specford.`,
    );
  }
  if (
    !isRecord(stored.shard) ||
    !isRecord(stored.resources ?? {}) ||
    !Array.isArray(stored.results) ||
    !stored.results.every(isResult)
  ) {
    throw new UsageError(`${name} is damaged: some of its results are incomplete.`);
  }
  return stored as unknown as RunResults;
}
