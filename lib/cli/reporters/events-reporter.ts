import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { displayPath } from '../../base/files/display-path';
import { FileMistakes } from '../../base/files/mistakes';
import { messageOf } from '../../base/message-of';
import type { EventTest, RunEvent, SummaryEvent } from '../../public/run-events';
import { hasFailed, type RunResults, type TestResult } from '../../report/results';
import type { ResultsFolder } from '../../report/results-folder';
import {
  EVENTS_VERSION as version,
  toEndEvent,
  toEventTest,
  toEvidenceEvent,
  toFailureEvent,
  toStepEvent,
} from '../../report/to-events';
import type { PlannedResult, RunnerEvent } from '../../runner/events';
import { eventChoicesIn, type ReportOptions } from './choices';
import type { Reporter } from './reporter';

/** A file is emptied once, so that in watch mode it has every run. */
const begunFiles = new Set<string>();

/** Writes an event wherever `--reporter events` has asked for it. */
function send(options: ReportOptions, event: RunEvent): void {
  // Some readers also end a line at these three.
  const line = `${JSON.stringify(event).replace(/[\u0085\u2028\u2029]/g, (end) => `\\u${end.charCodeAt(0).toString(16).padStart(4, '0')}`)}\n`;
  for (const { file } of eventChoicesIn(options)) {
    if (!file) process.stdout.write(line);
    else if (begunFiles.has(file)) appendFileSync(file, line);
    else {
      mkdirSync(dirname(resolve(file)), { recursive: true });
      writeFileSync(file, line);
      begunFiles.add(file);
    }
  }
}

export function sendPlan(options: ReportOptions, planned: PlannedResult[]): EventTest[] {
  const tests = planned.map((test) => ({
    ...toEventTest({ ...test, file: displayPath(test.file) }),
    tags: test.tags ?? [],
  }));
  send(options, { type: 'plan', version, tests });
  return tests;
}

export function sendError(options: ReportOptions, error: unknown): void {
  const mistakes = (error instanceof FileMistakes ? error.mistakes : []).map(
    ({ message, file, line, column }) => ({
      message,
      place: file ? { file: displayPath(file), line, column } : undefined,
    }),
  );
  send(options, { type: 'error', version, message: messageOf(error), mistakes });
}

/** `--reporter events`. */
export class EventsReporter implements Reporter {
  private readonly planned = new Map<string, EventTest>();
  /** How often each test that is under way has begun. */
  private readonly attempts = new Map<string, number>();
  private readonly ended = new Set<string>();
  private readonly counts = { passed: 0, failed: 0, skipped: 0 };
  /** Otherwise, as in `merge`, the results are all that there is. */
  private isLive = false;

  constructor(
    private readonly options: ReportOptions,
    private readonly folder: ResultsFolder,
    /** Filled in by the other reporters, which end first. */
    private readonly reports: SummaryEvent['reports'],
  ) {}

  start(outline: PlannedResult[]): void {
    for (const test of sendPlan(this.options, outline)) this.planned.set(test.id, test);
  }

  followLive(event: RunnerEvent): void {
    this.isLive = true;
    // For a retry, the tests before the failed one may run again, and their results stand.
    if (event.is === 'start' && !this.ended.has(event.test.id)) this.begin(event.test);
    if (event.is === 'step') {
      const id = event.id && this.attempts.has(event.id) ? event.id : undefined;
      send(this.options, toStepEvent(id, event.step));
    }
    if (event.is === 'result') this.conclude(event.result);
  }

  result(result: TestResult): void {
    if (!this.isLive) this.conclude(result);
  }

  end(run: RunResults): void {
    const { counts, reports } = this;
    const { interrupted, duration } = run;
    const ok = !hasFailed(run) && counts.failed === 0;
    send(this.options, { type: 'summary', version, ok, ...counts, interrupted, duration, reports });
  }

  private testFor(info: Parameters<typeof toEventTest>[0]): EventTest {
    return this.planned.get(info.id) ?? toEventTest(info);
  }

  private begin(info: Parameters<typeof toEventTest>[0]): void {
    const attempt = (this.attempts.get(info.id) ?? 0) + 1;
    this.attempts.set(info.id, attempt);
    send(this.options, { type: 'start', version, test: this.testFor(info), attempt });
  }

  private conclude(result: TestResult): void {
    const { id, error, steps, state } = result;
    if (!this.attempts.has(id)) this.begin(result);
    const events = [
      ...(this.isLive ? [] : steps.map((step) => toStepEvent(id, step))),
      error && toFailureEvent(this.testFor(result), error),
      toEvidenceEvent(result, this.folder),
      toEndEvent(result),
    ];
    for (const event of events) if (event) send(this.options, event);
    this.attempts.delete(id);
    this.ended.add(id);
    this.counts[state]++;
  }
}
