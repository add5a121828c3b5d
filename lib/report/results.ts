import type { Comparison, ConsoleLine, RequestRecord, FailureEvidence } from '../bridge/records';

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
  /** An image: a file under the results folder or, in stored results, a data: address. */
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
}

/** What a user's tab showed, with its outline written out. */
export type UserEvidence = Omit<FailureEvidence, 'outline'> & { user: string; outline?: string };

export interface Evidence {
  user: string;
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
  duration: number;
  error?: ErrorRecord;
  /** What `context.skip` was given. */
  skipReason?: string;
  /** The failures of earlier tries. A test that has some and passed is flaky. */
  earlierErrors: ErrorRecord[];
  /** For a form, the milliseconds from submitting it to the arrival of its mail. */
  mailDelay?: number;
  steps: Step[];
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

export interface PackedResource {
  type: string;
  data: string;
}

/** A whole run. With `format` and `version`, this is also what a shard stores. */
export interface RunResults {
  startedAt: number;
  duration: number;
  interrupted: boolean;
  shard?: Shard;
  results: TestResult[];
  /** The milliseconds that each file took, with its hooks, by `timingKey`. */
  timings?: Record<string, number>;
  /** By reference: the traces and all that they refer to, each deflated and in base 64. */
  resources?: Record<string, PackedResource>;
}

export const isFlaky = (result: TestResult): boolean =>
  result.state === 'passed' && result.earlierErrors.length > 0;

export const stateOf = (result: TestResult): TestResult['state'] | 'flaky' =>
  isFlaky(result) ? 'flaky' : result.state;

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
  const features = new Map<string, TestResult[]>();
  for (const result of results) {
    const key = result.suites[0]?.id ?? result.file;
    if (!features.get(key)?.push(result)) features.set(key, [result]);
  }
  return [...features.values()];
}

export const hasFailed = (run: RunResults): boolean =>
  run.interrupted || run.results.some(({ state }) => state === 'failed');

export const withEachPicture = (
  comparison: Comparison,
  change: (image: string, role: string) => string | undefined,
): Comparison =>
  Object.fromEntries(
    Object.entries(comparison).map(([role, image]: [string, string?]) => [
      role,
      image && change(image, role),
    ]),
  ) as unknown as Comparison;
