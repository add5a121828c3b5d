import type { BrowserSettings, Shake } from '../bridge/calls';
import type { Step } from '../bridge/locator';
import type { Resource } from '../bridge/trace';
import type { Config, ServerConfig } from '../config';
import type { AwaitedMail, Question } from '../dsl/questions';
import type { MailConfig } from '../mail/message';
import type { Source, SuiteName, TestResult, UserSight } from '../report/results';
import type { Trace } from '../report/trace';

/** A `record` or `repl`, which takes the place of the tests. `file` is where a test is, or would be, written. */
export interface Writing {
  command: 'record' | 'repl';
  file: string;
  address?: string;
}

/** The flags that override keys of `config`, and those that have none. */
export interface Flags extends Pick<
  Config,
  'baseUrl' | 'wait' | 'timeout' | 'browser' | 'workers' | 'retries'
> {
  webdriver?: string;
  browserPath?: string;
  headed?: boolean;
  sandbox?: boolean;
  /** `false` leaves `config.server` unstarted. */
  server?: boolean;
  /** Node's flag that opens a worker to a debugger, and its port. */
  inspect?: { flag: string; port: number };
  /** The plan is to say on which lines each test is defined, which takes time. */
  findsLines?: boolean;
  console?: boolean;
  bail?: boolean;
  trace?: 'always' | 'on-failure';
  debug?: boolean;
  slow?: number;
  updatesScreenshots?: boolean;
  audit?: boolean;
  shake?: Shake;
  /** Nothing will be run, so no browser is to be started ahead. */
  loadsOnly?: boolean;
  /** Mail can be confirmed by a webhook, so forms may expect it without an inbox. */
  confirmsMail?: boolean;
  /** Set by the lotte command, for which every file is a Lotte file. */
  lotteArguments?: string[];
  /** Set by the wru command, for which every file is a wru file. */
  wru?: { page?: string };
  writing?: Writing;
  /** For `specford docs`: each step is pictured, and the plan lists helpers and selectors. */
  documents?: boolean;
}

/** What a worker is to load. Every worker loads every file, as a serial run would. */
export interface Job {
  files: string[];
  envFile?: string;
  /** Files among the tests that look as if they were meant to be used, and are not. */
  unused?: { file: string; warning: string }[];
  flags: Flags;
  recordsSteps: boolean;
  scratch: string;
  /** Keeps the ids of different env files' tests apart. */
  idPrefix: string;
}

export interface PlannedTest {
  id: string;
  kind: 'test' | 'step';
  suites: SuiteName[];
  title: string;
  /** False when `.only` elsewhere leaves it out. */
  chosen: boolean;
  skipped: boolean;
  /** Its own, and those of the suites around it. */
  tags: string[];
  /** In its file: the line that defines it, and then those of what is around it. */
  lines: number[];
}

/** A top-level suite, or one file's tests that are in none: what a worker runs in one go. */
export interface PlannedFeature {
  id: string;
  file: string;
  /** Its own title, and those of the features nested in it. */
  titles: string[];
  dependsOn: { title: string; where: string }[];
  sequential: boolean;
  alone: boolean;
  usesBrowser: boolean;
  tests: PlannedTest[];
}

/** The part of the configuration that the command itself acts on. */
export interface Setup {
  browser: BrowserSettings;
  baseUrl?: string;
  servers: ServerConfig[];
  /** The environment variables that the env file has set. */
  variables: Record<string, string>;
  /** The paths of the app's source. */
  watch: string[];
  mail?: MailConfig;
  /** Whether the mailbox's `accessToken` is a function, which cannot leave its worker. */
  makesAccessToken: boolean;
  workers?: number;
  retries: number;
}

export interface PlannedMember {
  kind: 'helper' | 'selector';
  name: string;
  file: string;
  /** Set for one of the env file's, which every test has. */
  isShared: boolean;
  isFunction: boolean;
}

export interface Plan {
  members?: PlannedMember[];
  setup: Setup;
  features: PlannedFeature[];
  /** Where `.only` is used. */
  exclusives: string[];
  /** The test files that were loaded. */
  files: string[];
  warnings: string[];
}

export type Dependencies = Record<string, string[]>;

export interface Answer {
  value?: unknown;
  error?: string;
}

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
    }
  | { do: 'answer'; id: number; answer: Answer }
  | { do: 'searchKeptPages'; searches: Step[][] }
  | { do: 'makeAccessToken' }
  | { do: 'finish'; keepsBrowser: boolean };

export type Subject = Pick<TestResult, 'id' | 'kind' | 'file' | 'suites' | 'title'>;

export interface Entry extends TestResult {
  /** For a failed hook, the test that it ran for. */
  hookOf?: string;
  /** For a failure, when the first hook before it began. */
  begunAt?: number;
  /** Until it has been put among the resources. */
  takenTrace?: Trace;
  /** Until this is settled, the entry's "passed" is not final. */
  awaitedMail?: AwaitedMail;
}

/** What a worker learns for `--audit`. A `search` is a selector's steps, as JSON. */
export type AuditNotice =
  | { is: 'absence'; search: string; description: string; source?: Source }
  | { is: 'match'; search: string }
  | { is: 'unasserted'; title: string; source?: Source };

export type Notice =
  | AuditNotice
  /** The requests that `--shake` held back in a pass, each with its longest delay. */
  | { is: 'delays'; delays: Record<string, number> }
  /** For each search of the kept pages, `null` if it matched, or its near misses. */
  | { is: 'searched'; findings: (string[] | null)[] }
  | { is: 'loading'; file: string }
  | { is: 'loaded'; plan?: Plan; problem?: string; dependencies: Dependencies }
  /** The worker is to be heard from within `timeout`, unless that is 0. */
  | { is: 'busy'; timeout: number; subject?: Subject }
  | {
      is: 'entry';
      entry: Entry;
      sights: UserSight[];
      resources?: Record<string, Resource>;
    }
  | { is: 'output'; stream: 'stdout' | 'stderr'; text: string }
  /** Without an id, the worker is blocked until it is answered. With `beats`, it is woken meanwhile. */
  | { is: 'question'; question: Question; id?: number; beats?: boolean }
  | { is: 'debugging' }
  /** A recording has been written. These are its passwords, by the variables that stand for them. */
  | { is: 'saved'; variables: Record<string, string> }
  | { is: 'secret'; secret: string }
  | { is: 'done'; problem?: string; accessToken?: string };
