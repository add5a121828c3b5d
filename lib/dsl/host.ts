import type { Bridge } from '../bridge/bridge';
import type { Shake } from '../bridge/calls';
import type { Assertion, Locator } from '../bridge/locator';
import type { MailConfig } from '../mail/message';
import type { RunOptions } from '../options/run-options';
import type { ContextOptions } from './options';
import type { Question } from './questions';

export type PageErrorFilter = boolean | string | RegExp | ((error: Error) => boolean);

/** What counts as the page's having finished. */
export interface IdleConfig {
  /** The longest timer that is waited for, in milliseconds. Default: 1,000. */
  timers?: number;
  /** Addresses never to wait for, written as for `browser.route`. */
  ignore?: string | RegExp | (string | RegExp)[];
}

/** The part of the configuration that tests feel. */
export interface Settings extends ContextOptions {
  browserName: string;
  /** The one of `config.projects` that this worker runs, and the names of them all. */
  project?: string;
  projectNames: string[];
  users?: Record<string, (context: never) => unknown>;
  parallel?: boolean;
  /** Whether each worker has an inbox to itself. */
  hasOwnInbox: boolean;
  baseUrl?: string;
  wait: number;
  timeout: number;
  idle?: IdleConfig;
  isolate?: 'feature' | 'test';
  recycle?: boolean;
  captureDir?: string;
  failOnPageError?: PageErrorFilter;
  mail?: MailConfig;
  /** Whether there is any way to learn that a form's mail has arrived. */
  receivesMail: boolean;
  /** Whether to keep steps for a report, and whether with a screenshot each. */
  steps: 'none' | 'plain' | 'pictured';
  accessibility?: { only?: string | string[]; except?: string | string[] };
}

export type HelperTable = Record<string, unknown>;

/** Hears what `--audit` needs to know. */
export interface AuditListener {
  /** Where the driver keeps each state of each page. */
  pagesFolder: string;
  /** Any kind of check that a test makes. An assertion on a query is given too. */
  noteAssertion(assertion?: Assertion, description?: string): void;
  /** A locator that is known to have matched. */
  noteMatch(locator: Locator): void;
}

/** Where and why a test has stopped for the prompt. */
export interface Stop {
  heading: string;
  /** Holds the stack of the user's call. */
  origin: { stack?: string };
  /** The `TabHandle` that it concerns, if any. */
  tab?: object;
  /** What the next step is about. */
  locator?: Locator;
  /** If given, it is what `quit` does, and the prompt then returns. */
  onQuit?(): void;
}

/** What the API needs from the process that runs it. */
export interface Host {
  settings: Settings;
  flags: RunOptions & { shake?: Shake; tellsProgress?: boolean };
  selectors: Record<string, unknown>;
  helpers: HelperTable;
  envFile?: string;
  bridge: Bridge;
  audit?: AuditListener;
  /** The file whose code is defining tests at this moment. */
  currentFile(): string;
  /** A file's `exports.helpers`, as far as the file has been run. */
  helpersOf(file: string): HelperTable | undefined;
  /** Loads a file as if it were a test file, once, and gives its full path. */
  include(path: string, from: string): string;
  /** Ports that the tests themselves listen on. */
  ownPorts(): number[];
  ask(question: Question): Promise<unknown>;
  /** `meanwhile` is run every few milliseconds until the answer comes. */
  askAndBlock(question: Question, meanwhile?: () => void): unknown;
  /** Gives the terminal to the person, and returns when they go on. */
  prompt(stop: Stop): void;
  keepSecret(secret: string): void;
  /** `path` is without the platform and the extension. */
  noteBaseline(path: string): void;
  printConsole(name: string, text: string): void;
}

export let host: Host;

export function setHost(next: Host): void {
  host = next;
}
