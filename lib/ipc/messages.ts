import type { FileMistake } from '../base/files/mistakes';
import type { LocatorStep } from '../bridge/locator';
import type { AttachedContent, CoveredScript } from '../bridge/records';
import type { Resource } from '../bridge/trace';
import type { AwaitedMail, Question } from '../dsl/questions';
import type { Source, Step, TestResult, UserEvidence } from '../report/results';
import type { Trace } from '../report/trace';
import type { AgentQuestion } from './agent';
import type { Job } from './job';
import type { Dependencies, Plan } from './plan';

export type WorkerQuestion = Question | AgentQuestion;

export interface Answer {
  value?: unknown;
  error?: string;
}

/** From the runner to a worker. */
export type Command =
  | { do: 'load'; job: Job }
  | {
      do: 'run';
      feature: string;
      tests: string[];
      usesBrowser: boolean;
      sequential: boolean;
      baseUrl?: string;
      bail: boolean;
      isRetry: boolean;
    }
  | { do: 'answer'; id: number; answer: Answer }
  | { do: 'searchKeptPages'; searches: LocatorStep[][] }
  | { do: 'makeAccessToken' }
  | { do: 'finish'; keepsBrowser: boolean };

/** Says which test, step or hook is meant. */
export type TestInfo = Pick<TestResult, 'id' | 'kind' | 'file' | 'suites' | 'title' | 'project'>;

/** What a worker reports each time that a test has run, or a step or hook has failed. */
export interface AttemptReport {
  result: TestResult;
  /** For a failed hook, the test that it ran for. */
  hookOf?: string;
  /** For a failure, when the first hook before it began. */
  begunAt?: number;
  /** The test has passed only if this mail arrives. */
  awaitedMail?: AwaitedMail;
  /** Each user's page, if the test has failed or still may. */
  pages: UserEvidence[];
  attached?: AttachedContent[];
  traced?: { trace: Trace; resources: Record<string, Resource> };
}

/** What a worker learns for `--audit`. A `search` is a selector's steps, as JSON. */
export type AuditNotice =
  | { is: 'absence'; search: string; description: string; source?: Source; isOfWords?: boolean }
  | { is: 'match'; search: string }
  | { is: 'unasserted'; title: string; source?: Source };

/** From a worker to the runner. */
export type Notice =
  | AuditNotice
  /** The requests that `--shake` held back in a pass, each with its longest delay. */
  | { is: 'delays'; delays: Record<string, number> }
  /** For each search of the kept pages, `null` if it matched, or its near misses. */
  | { is: 'searched'; findings: (string[] | null)[] }
  | { is: 'coverage'; scripts: CoveredScript[] }
  | { is: 'loading'; file: string }
  | { is: 'loaded'; plan?: Plan; mistakes: FileMistake[]; dependencies: Dependencies }
  /** The worker is to be heard from within `timeout`, unless that is 0. */
  | { is: 'busy'; timeout: number; test?: TestInfo }
  | { is: 'start'; test: TestInfo }
  /** `id` is that of the test under way. */
  | { is: 'step'; id?: string; step: Step }
  | { is: 'attempt'; report: AttemptReport }
  /** From a hook after a test that has been reported. */
  | { is: 'afterHook'; test: TestInfo; attached: AttachedContent[]; time: number }
  /** A `matchScreenshot` has used the baseline whose path, without its platform, is this. */
  | { is: 'baseline'; path: string }
  | { is: 'output'; stream: 'stdout' | 'stderr'; text: string }
  /** Without an id, the worker is blocked until it is answered. With `beats`, it is woken meanwhile. */
  | { is: 'question'; question: WorkerQuestion; id?: number; beats?: boolean }
  | { is: 'debugging' }
  /** A recording has been written. These are its passwords, by the variables that stand for them. */
  | { is: 'saved'; variables: Record<string, string> }
  | { is: 'secret'; secret: string }
  | { is: 'done'; problem?: string; accessToken?: string };
