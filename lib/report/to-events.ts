import type {
  EndEvent,
  EventPlace,
  EventTest,
  EvidenceEvent,
  FailureEvent,
  StepEvent,
} from '../public/run-events';
import { outcomeOf } from './request-outcome';
import {
  isFlaky,
  totalTimeOf,
  withoutProject,
  type ErrorRecord,
  type Step,
  type TestResult,
} from './results';
import type { ResultsFolder } from './results-folder';

export const EVENTS_VERSION = 1;
const version = EVENTS_VERSION;

type Named = Pick<TestResult, 'id' | 'file' | 'suites' | 'title' | 'project'> & {
  kind?: TestResult['kind'];
  lines?: number[];
  suiteLines?: number[];
};

export function toEventTest(given: Named): EventTest {
  const {
    id,
    kind = 'test',
    file,
    title,
    suites,
    project,
    lines,
    suiteLines,
  } = withoutProject(given);
  return {
    id,
    kind,
    file,
    line: lines?.[0],
    title,
    suites: suites.map((suite, at) => ({ ...suite, line: suiteLines?.[at] || undefined })),
    project,
  };
}

export const toStepEvent = (
  id: string | undefined,
  { user, title, startedAt, duration, failed, source }: Step,
): StepEvent => ({
  type: 'step',
  version,
  id,
  user,
  title,
  startedAt,
  duration,
  failed,
  place: source && { file: source.file, line: source.line },
});

function placeOf(frame: string): EventPlace {
  const [, file, line, column] = /^(.+):(\d+):(\d+)$/s.exec(frame) ?? [];
  return file ? { file, line: Number(line), column: Number(column) } : { file: frame };
}

export function toFailureEvent(
  { id, file, line }: EventTest,
  { frames, name, message, actual, expected }: ErrorRecord,
): FailureEvent {
  const stack = frames.map(placeOf);
  const place = stack[0]?.line ? stack[0] : { file, line };
  return { type: 'failure', version, id, name, message, place, stack, actual, expected };
}

/** Gives nothing for a test of which nothing was saved. */
export function toEvidenceEvent(
  { id, evidence, evidenceFolder, attachments = [], comparison }: TestResult,
  folder: ResultsFolder,
): EvidenceEvent | undefined {
  if (evidence.length === 0 && attachments.length === 0 && !comparison) return undefined;
  // The pictures of merged shards are in no file of their own.
  const fileFor = (name: string | undefined): string | undefined =>
    name && name.length < 1000 && folder.holds(name) ? folder.display(name) : undefined;
  const actual = fileFor(comparison?.actual);
  return {
    type: 'evidence',
    version,
    id,
    folder: evidenceFolder,
    pages: evidence.map(({ user, url, screenshot, outline, console, failedRequests }) => ({
      user,
      url,
      screenshot: fileFor(screenshot),
      outline,
      console: console.map(({ level, text }) => ({ level, text })),
      failedRequests: failedRequests.map((request) => ({
        method: request.method,
        url: request.url,
        outcome: outcomeOf(request),
      })),
    })),
    attachments: attachments.flatMap(({ name, type, file: stored }) => {
      const file = fileFor(stored);
      return file ? { name, type, file } : [];
    }),
    comparison: actual
      ? {
          actual,
          expected: fileFor(comparison?.expected),
          difference: fileFor(comparison?.difference),
        }
      : undefined,
  };
}

export const toEndEvent = (result: TestResult): EndEvent => ({
  type: 'end',
  version,
  id: result.id,
  state: result.state,
  flaky: isFlaky(result),
  duration: totalTimeOf(result),
  reason: result.skipReason ?? (result.blockedBy && `${result.blockedBy} failed`),
});
