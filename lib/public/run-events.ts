// The lines of `--reporter events`. Paths count from where the command ran, lines and columns from 1, and times are milliseconds.

interface Event<Type extends string> {
  type: Type;
  /** It changes only if a field is taken away or changes its meaning. New fields and new types may come without that. */
  version: 1;
}

/** A place in a file. */
export interface EventPlace {
  file: string;
  line?: number;
  column?: number;
}

/** A test, or a hook or a `.spec` command that has failed. */
export interface EventTest extends EventPlace {
  /** The same in each event of one run. It may be another once files are edited. */
  id: string;
  kind: 'test' | 'hook' | 'step';
  title: string;
  /** The feature and the groups around it, outermost first. */
  suites: { id: string; title: string; line?: number }[];
  project?: string;
}

/** The tests that are to run. With `--list`, it is the only event. */
export interface PlanEvent extends Event<'plan'> {
  tests: (EventTest & { tags: string[] })[];
}

/** Sent again for each retry, with `attempt` counting from 1. */
export interface StartEvent extends Event<'start'> {
  test: EventTest;
  attempt: number;
}

/** One call, such as a click or an assertion, once it has ended. */
export interface StepEvent extends Event<'step'> {
  /** The test's. A step of a `before` or `after` hook, or of a `.spec` command outside a scenario, has none. */
  id?: string;
  user: string;
  title: string;
  /** Since 1970. */
  startedAt: number;
  duration: number;
  failed: boolean;
  place?: EventPlace;
}

/** Why a test has failed, after any retries. */
export interface FailureEvent extends Event<'failure'> {
  id: string;
  name: string;
  message: string;
  /** The first of `stack`, or else the test's own place. */
  place: EventPlace;
  /** The calls in your own files, innermost first. */
  stack: EventPlace[];
  /** Both are there where a comparison would help. */
  actual?: string;
  expected?: string;
}

/** What has been saved of a test. */
export interface EvidenceEvent extends Event<'evidence'> {
  id: string;
  /** It also holds each page's HTML. */
  folder?: string;
  /** Each user's page at the failure. */
  pages: {
    user: string;
    url: string;
    screenshot?: string;
    outline?: string;
    console: { level: string; text: string }[];
    failedRequests: { method: string; url: string; outcome: string }[];
  }[];
  attachments: { name: string; type: string; file: string }[];
  /** The pictures of a failed `matchScreenshot`. */
  comparison?: { actual: string; expected?: string; difference?: string };
}

/** A test's last event. */
export interface EndEvent extends Event<'end'> {
  id: string;
  state: 'passed' | 'failed' | 'skipped';
  /** It failed, and then passed on a retry. */
  flaky: boolean;
  /** With its hooks and its failed tries. */
  duration: number;
  /** What it was skipped for, if that is known. */
  reason?: string;
}

/** The run could not begin, or could not go on. */
export interface RunErrorEvent extends Event<'error'> {
  message: string;
  /** The mistakes in files that the message tells of. */
  mistakes: { message: string; place?: EventPlace }[];
}

/** The last event of a run that has begun. */
export interface SummaryEvent extends Event<'summary'> {
  /** False after any failure, and after an interruption. */
  ok: boolean;
  passed: number;
  failed: number;
  skipped: number;
  interrupted: boolean;
  duration: number;
  /** The files of the `html` and `junit` reporters. After the first, `#test=` and a test's id open that test. */
  reports: { html?: string; junit?: string };
}

/**
 * One line of `specford --reporter events`.
 * @example
 * const event = JSON.parse(line) as RunEvent;
 * if (event.type === 'failure') console.log(`${event.place.file}:${event.place.line}: ${event.message}`);
 */
export type RunEvent =
  | PlanEvent
  | StartEvent
  | StepEvent
  | FailureEvent
  | EvidenceEvent
  | EndEvent
  | RunErrorEvent
  | SummaryEvent;
