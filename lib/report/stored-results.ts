import { readFileSync, statSync } from 'node:fs';
import { displayPath } from '../base/files/display-path';
import { findLines, readLine } from '../base/files/read-lines';
import { messageOf } from '../base/message-of';
import { isRecord } from '../base/shape';
import { digest } from '../base/text/digest';
import { REFERENCE_PREFIX } from '../base/text/reference';
import { UsageError } from '../base/usage-error';
import { deflate, pack, unpack, type PackedResource, type Resources } from './evidence/resources';
import type { RunEvidence } from './evidence/run-evidence';
import { withEachFile, type RunResults, type TestResult } from './results';

const FORMAT = 'specford-results';
/**
 * Version 2 adds traces and compared screenshots, and version 3 attachments. In version 4, which is for large runs,
 * pictures and attachments are resources too, and each resource has a line, so that no reader needs them all at once.
 */
const VERSIONS = [1, 2, 3, 4];
const [OPENING, CLOSING] = [',"resources":{', '}}'];
const LONGEST_KEY = 50;

/** The oldest that can hold them, which the most programs can read. */
const versionFor = (results: TestResult[]): number =>
  results.reduce(
    (least, { attachments, trace, comparison }) =>
      Math.max(least, attachments ? 3 : (trace ?? comparison) ? 2 : 1),
    1,
  );

/** The text of a shard's results, which stands alone, in parts. */
export async function* toStored(evidence: RunEvidence): AsyncGenerator<string> {
  const { run, isLarge } = evidence;
  const referenceTo = (name: string): string =>
    REFERENCE_PREFIX + digest(`${run.shard?.index} ${name}`, 16);
  const results = isLarge
    ? run.results.map((one) => withEachFile(one, referenceTo))
    : evidence.embedded();
  const version = isLarge ? 4 : versionFor(results);
  const head = JSON.stringify({ format: FORMAT, version, ...run, results, resources: undefined });
  if (!isLarge && !run.resources) return yield head;
  yield `${head.slice(0, -1)}${OPENING}\n`;
  let count = 0;
  const line = (reference: string, resource: PackedResource): string =>
    `${count++ > 0 ? ',' : ''}"${reference}":${JSON.stringify(resource)}\n`;
  for await (const { resources } of evidence.traces())
    for (const [reference, resource] of resources) yield line(reference, resource);
  for await (const result of isLarge ? evidence.inTurn() : []) {
    const files = new Map<string, string>();
    withEachFile(result, (name, type) => void files.set(name, type));
    for (const [name, type] of files) {
      const bytes = evidence.bytesOf(name);
      const level = type.startsWith('image/') ? 0 : undefined;
      if (bytes) yield line(referenceTo(name), pack({ type, deflated: deflate(bytes, level) }));
    }
  }
  yield `${CLOSING}\n`;
}

const isResult = (value: unknown): value is TestResult =>
  isRecord(value) &&
  ['id', 'file', 'title'].every((key) => typeof value[key] === 'string') &&
  ['suites', 'steps', 'evidence', 'earlierErrors'].every((key) => Array.isArray(value[key])) &&
  (value.state === 'failed'
    ? isRecord(value.error)
    : value.state === 'passed' || value.state === 'skipped');

type Reader = (reference: string) => PackedResource | undefined;

/** Resources that have a line each are left on disk. */
function parse(file: string): { stored: unknown; readLater?: Reader } {
  const [first, ...lines] = findLines(file);
  const last = lines.pop();
  const head = first && last ? readLine(file, first) : '';
  if (!last || !head.endsWith(OPENING)) return { stored: JSON.parse(readFileSync(file, 'utf8')) };
  if (readLine(file, last) !== CLOSING) throw new Error('it has been cut short');
  const places = new Map(
    lines.map((line) => [readLine(file, { ...line, length: LONGEST_KEY }).split('"')[1], line]),
  );
  const readLater: Reader = (reference) => {
    const text = places.has(reference) && readLine(file, places.get(reference) ?? last);
    return text ? (JSON.parse(text.slice(text.indexOf('{'))) as PackedResource) : undefined;
  };
  return { stored: JSON.parse(head + CLOSING), readLater };
}

export function readStored(file: string): RunResults {
  const name = displayPath(file);
  let parsed: ReturnType<typeof parse>;
  try {
    parsed = parse(file);
  } catch (error) {
    throw new UsageError(`${name} cannot be read as a shard's results: ${messageOf(error)}`);
  }
  const { stored, readLater } = parsed;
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
    !Array.isArray(stored.coverage ?? []) ||
    !Array.isArray(stored.results) ||
    !stored.results.every(isResult)
  ) {
    throw new UsageError(`${name} is damaged: some of its results are incomplete.`);
  }
  const own = stored.resources as Record<string, PackedResource | undefined> | undefined;
  const resources: Resources | undefined = own && {
    size: statSync(file).size * 0.75,
    read(reference) {
      try {
        const packed = readLater ? readLater(reference) : own[reference];
        return packed && unpack(packed);
      } catch {
        // The report says that it is missing, and the results are whole.
        return undefined;
      }
    },
  };
  return { ...(stored as unknown as RunResults), resources };
}
