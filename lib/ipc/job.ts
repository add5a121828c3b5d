import type { Shake } from '../bridge/calls';
import type { RunOptions } from '../options/run-options';

/** A `record`, `repl` or `mcp`, which takes the place of the tests. `file` is where a test is, or would be, written. */
export interface Writing {
  command: 'record' | 'repl' | 'mcp';
  file: string;
  address?: string;
}

/** The options that were given as flags, and what each command sets for itself. */
export interface Flags extends RunOptions {
  /** Node's flag that opens a worker to a debugger, and its port. */
  inspect?: { flag: string; port: number };
  /** The plan is to say on which lines each test is defined, which takes time. */
  findsLines?: boolean;
  /** Each test's steps are kept, for the html report. */
  recordsSteps?: boolean;
  /** Each test's start and each step is told as it happens. */
  tellsProgress?: boolean;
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
  /** For the language server: the plan describes the env file, and these fixtures. */
  describes?: { fixtures: string[] };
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
  scratch: string;
  /** Without it, the first of `config.projects` that the flags choose. */
  project?: string;
  /** The env file's place among those of the run, which keeps the ids of their tests apart. */
  envIndex: number;
}
