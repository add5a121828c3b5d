import type { FileCoverageData } from 'istanbul-lib-coverage';
import { groupBy } from '../base/group-by';
import type {
  Comparison,
  ConsoleLine,
  FailureEvidence,
  RequestOutcome,
  RequestRecord,
} from '../bridge/records';
import type { Resources } from './evidence/resources';

export interface Source {
  /** Relative to where the command ran. */
  file: string;
  line: number;
  text?: string;
}

export interface ErrorRecord {
  name: string;
  message: string;
  /** `file:line:column` for each frame in the user's code, innermost first. */
  frames: string[];
  /** Both present when a diff would help. */
  actual?: string;
  expected?: string;
}

export interface Step {
  user: string;
  title: string;
  /** Milliseconds since 1970. */
  startedAt: number;
  duration: number;
  failed: boolean;
  source?: Source;
  /** An image: a file under the results folder or, in stored results, a data: address or a resource's reference. */
  screenshot?: string;
  /** The `context.step` calls that it was made in, outermost first. */
  groups?: SuiteName[];
}

/** The group of the steps that `context.defer` makes. */
export const CLEAN_UP = { id: 'clean-up', title: 'Clean-up' };

export interface Attachment {
  name: string;
  /** Its media type. */
  type: string;
  /** As an image in `Step`. */
  file: string;
  /** In a report that does not hold the file: the start of its text. */
  excerpt?: string;
}

/** What a user's tab showed, with its outline written out. */
export type UserEvidence = Omit<FailureEvidence, 'outline'> &
  Pick<Evidence, 'user' | 'hasFailed' | 'outline'>;

export interface Evidence {
  user: string;
  /** Set where it was a call of this user's that failed. */
  hasFailed?: boolean;
  url: string;
  /** An image, as in `Step`. */
  screenshot?: string;
  outline?: string;
  console: ConsoleLine[];
  failedRequests: Omit<RequestRecord, 'headers'>[];
}

export interface SuiteName {
  id: string;
  title: string;
}

export type UserRequest = RequestOutcome & { user: string };

/** What one attempt at a test did. */
export interface Try {
  steps: Step[];
  requests?: UserRequest[];
}

export interface TestResult {
  /** Unique in a run, and the same in every shard of it. */
  id: string;
  /** A hook, a step or a stray error is reported only when it fails. */
  kind: 'test' | 'hook' | 'step';
  /** Relative to where the command ran. */
  file: string;
  /** Outermost first. */
  suites: SuiteName[];
  title: string;
  /** Its name is also in front of the outermost title. */
  project?: string;
  state: 'passed' | 'failed' | 'skipped';
  startedAt: number;
  /** Of its last try's own function, as Mocha counts. */
  duration: number;
  /** With its hooks, the `.spec` commands before it and its failed tries. */
  totalTime?: number;
  error?: ErrorRecord;
  /** What `context.skip` was given. */
  skipReason?: string;
  /** For a skipped test, the title of the failed hook or step that kept it from running. */
  blockedBy?: string;
  /** The failures of earlier tries. A test that has some and passed is flaky. */
  earlierErrors: ErrorRecord[];
  /** For a form, the milliseconds from submitting it to the arrival of its mail. */
  mailDelay?: number;
  steps: Step[];
  /** Kept for a flaky test, to set beside those of its last failed try. */
  requests?: UserRequest[];
  failedTry?: Try;
  /** The user whose call failed comes first, or else the last one to act. */
  evidence: Evidence[];
  /** Those of all its tries. */
  attachments?: Attachment[];
  /** Of a failed `matchScreenshot`. Its images are as in `Step`. */
  comparison?: Comparison;
  /** A reference to a `Trace` among the run's resources. */
  trace?: string;
  /** Where the evidence was saved, relative to where the command ran. */
  evidenceFolder?: string;
}

export interface Shard {
  /** From 1. */
  index: number;
  count: number;
  /** The same for shards that were cut from the same suite. */
  suite: string;
  /** The ids of the tests that it was to run, and how many all the shards have together. */
  tests?: string[];
  total?: number;
}

/** Istanbul's data, by each file's path from where the command ran. */
export type Coverage = Record<string, FileCoverageData>;

/** A whole run. With `format` and `version`, this is also what a shard stores. */
export interface RunResults {
  startedAt: number;
  duration: number;
  interrupted: boolean;
  shard?: Shard;
  results: TestResult[];
  /** The milliseconds that each file took, with its hooks, by `timingKey`. */
  timings?: Record<string, number>;
  /** With `--coverage`: the run's, or that of each shard. */
  coverage?: Coverage[];
  /** They can be read until the run's `end` event has been answered. */
  resources?: Resources;
}

export const isFlaky = (result: TestResult): boolean =>
  result.state === 'passed' && result.earlierErrors.length > 0;

export const stateOf = (result: TestResult): TestResult['state'] | 'flaky' =>
  isFlaky(result) ? 'flaky' : result.state;

export const totalTimeOf = ({ totalTime, duration }: TestResult): number =>
  Math.max(totalTime ?? 0, duration);

export const fullTitleOf = ({ suites, title }: Pick<TestResult, 'suites' | 'title'>): string =>
  [...suites.map((suite) => suite.title), title].join(' ');

type Titled = Pick<TestResult, 'suites' | 'title' | 'project'>;

function withOutermostTitle<T extends Titled>(test: T, change: (title: string) => string): T {
  const [top, ...inner] = test.suites;
  if (!top) return { ...test, title: change(test.title) };
  return { ...test, suites: [{ ...top, title: change(top.title) }, ...inner] };
}

/** Every reporter and every stored name goes by titles, so those are what tell projects apart. */
export const inProject = <T extends Titled>(test: T, project: string): T =>
  withOutermostTitle({ ...test, project }, (title) => `[${project}] ${title}`);

/** With its titles as they are in its file. */
export const withoutProject = <T extends Titled>(test: T): T =>
  test.project
    ? withOutermostTitle(test, (title) => title.slice(`[${test.project}] `.length))
    : test;

/** A .spec `fill` or `do` is titled by its line, which ends in what it enters. Gives the part before, and that. */
export function splitStepTitle(title: string): [name: string, entered: string] {
  const target = /^fill\s+(\w+\s+)?('(\\.|[^'\\])*'|\S+)\s+(?=\S)|^fill\s+|^do\s+\S+\s+/is.exec(
    title,
  )?.[0];
  return target ? [target, title.slice(target.length)] : [title, ''];
}

export const stackOf = ({ name, message, frames }: ErrorRecord): string =>
  [`${name}: ${message}`, ...frames.map((frame) => `    at ${frame}`)].join('\n');

/** The results of each feature, or of a file's tests that are in none. */
export function byFeature(results: TestResult[]): TestResult[][] {
  return [...groupBy(results, ({ suites, file }) => suites[0]?.id ?? file).values()];
}

export const hasFailed = (run: RunResults): boolean =>
  run.interrupted || run.results.some(({ state }) => state === 'failed');

export function withEachPicture(
  { actual, expected, difference, baseline }: Comparison,
  change: (image: string, role: string) => string | undefined,
): Comparison {
  return {
    actual: change(actual, 'actual') ?? '',
    expected: expected && change(expected, 'expected'),
    difference: difference && change(difference, 'difference'),
    baseline,
  };
}

/** A copy in which each picture and attachment has another name, or is left out. `change` also gets its media type. */
export function withEachFile(
  result: TestResult,
  change: (name: string, type: string) => string | undefined,
): TestResult {
  const { steps, failedTry, evidence, attachments, comparison } = result;
  const as =
    (type: string) =>
    <T extends { screenshot?: string }>(holder: T): T =>
      holder.screenshot ? { ...holder, screenshot: change(holder.screenshot, type) } : holder;
  return {
    ...result,
    steps: steps.map(as('image/jpeg')),
    failedTry: failedTry && { ...failedTry, steps: failedTry.steps.map(as('image/jpeg')) },
    evidence: evidence.map(as('image/png')),
    attachments: attachments?.flatMap((one) => {
      const file = change(one.file, one.type);
      return file ? { ...one, file } : [];
    }),
    comparison: comparison && withEachPicture(comparison, (image) => change(image, 'image/png')),
  };
}
