import type { FileMistake } from '../base/files/mistakes';
import type { BrowserSettings } from '../bridge/calls';
import type { ServerConfig } from '../config';
import type { MailConfig } from '../mail/message';
import type { SuiteName } from '../report/results';

type Place = Pick<FileMistake, 'file' | 'line' | 'column'>;

export interface PlannedTest {
  /** Its identity: its position among the suites, which is the same in every worker and shard. */
  id: string;
  kind: 'test' | 'step';
  suites: SuiteName[];
  title: string;
  project?: string;
  /** False when `.only` elsewhere leaves it out. */
  chosen: boolean;
  skipped: boolean;
  /** Its own, and those of the suites around it. */
  tags: string[];
  /** A scenario, which needs no other scenario, and which no test needs. */
  standsAlone?: boolean;
  /** In its file: the line that defines it, and then those of what is around it. */
  lines: number[];
  /** For each of `suites`, the line that defines it, or 0 if that is not in this file. */
  suiteLines?: number[];
}

/** A top-level suite, or one file's tests that are in none: what a worker runs in one go. */
export interface PlannedFeature {
  id: string;
  file: string;
  /** Its own title, and those of the features nested in it. */
  titles: string[];
  dependsOn: { title: string; place: Place }[];
  sequential: boolean;
  alone: boolean;
  /** Set where its tests may go to several workers: one by one or, if `before` and `after` hooks would run for each, in a share for each worker. */
  parallel?: 'tests' | 'shares';
  project?: string;
  usesBrowser: boolean;
  tests: PlannedTest[];
}

/** The part of the configuration that the runner acts on. */
export interface Setup {
  browser: BrowserSettings;
  baseUrl?: string;
  servers: ServerConfig[];
  /** The environment variables that the env file has set. */
  variables: Record<string, string>;
  /** The paths of the app's source. */
  watch: string[];
  mail?: MailConfig;
  /** Whether each worker has an inbox to itself. */
  hasOwnInbox: boolean;
  /** Whether the mailbox's `accessToken` is a function, which cannot leave its worker. */
  makesAccessToken: boolean;
  workers?: number;
  retries: number;
  /** The project that this plan is for, with the tags that choose its tests. */
  project?: { name: string; tags?: string[]; skipTags: string[] };
  /** The names of `config.projects`. */
  projectNames: string[];
}

export interface PlannedMember {
  kind: 'helper' | 'selector';
  name: string;
  file: string;
  /** Set for one of the env file's, which every test has. */
  isShared: boolean;
  isFunction: boolean;
}

/** What a .spec file's lines are checked against, as data. */
export interface EnvDescription {
  /** How many values each takes, with no `most` where there is no limit. One that is no function has nothing. */
  helpers: Record<string, { least: number; most?: number } | null>;
  projects: string[];
  users: string[];
  /** By file. One that JSON could not carry whole has neither. */
  fixtures: Record<string, { data?: unknown; error?: string }>;
}

/** What a worker has found by loading the files. */
export interface Plan {
  members?: PlannedMember[];
  env?: EnvDescription;
  setup: Setup;
  features: PlannedFeature[];
  /** Where `.only` is used. */
  exclusives: Place[];
  /** The test files that were loaded. */
  files: string[];
  warnings: string[];
}

/** For each file, the files that it imports or reads. */
export type Dependencies = Record<string, string[]>;
