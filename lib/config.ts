import type { AccessibilityOptions } from './dsl/assertions/accessible';
import type { IdleConfig, PageErrorFilter } from './dsl/host';
import type { Context, Helpers } from './dsl/context';
import type { ContextOptions } from './dsl/options';
import type { Selector, Selectors } from './dsl/query/selector';

import type { MailConfig } from './mail/message';

/** Starts the app before the tests and stops it afterwards. Paths are relative to the env file. */
export type ServerConfig =
  | {
      /** A shell command. */
      command: string;
      /** Where the app answers. Without it, the command gets a free port in `PORT`. */
      url?: string;
      /** A path that answers with a 2xx status once the app is ready. Default: any answer will do. */
      ready?: string;
      cwd?: string;
      env?: Record<string, string | number>;
      /** How long it may take to answer, in milliseconds. Default: 60,000. */
      timeout?: number;
      /** Use a server that is already answering at `url`. Default: `false`. */
      reuse?: boolean;
      /**
       * Starts one for each worker, with its own `PORT` and inbox, and its number from 1 in `SPECFORD_WORKER`.
       * @example server: { command: 'DB=test$SPECFORD_WORKER npm start', perWorker: true }
       */
      perWorker?: boolean;
    }
  | {
      /** A folder to serve. */
      static: string;
      /** For a single-page app: the page for an address that is no file. `true` means index.html. */
      fallback?: boolean | string;
    };

/** One of `config.projects`. Its options win over those of `config`, and a feature's over its own. */
export interface ProjectConfig extends ContextOptions {
  browser?: Config['browser'];
  /** It runs only the tests that have one of these tags. */
  tags?: string | string[];
  /** It leaves out the tests that have one of these tags. */
  skipTags?: string | string[];
}

/** The `config` of env.ts. A flag wins over its key here. */
export interface Config extends ContextOptions {
  /** Put before each path given to `visit`. Default: the address of `server`. */
  baseUrl?: string;
  /** Several are started in turn. */
  server?: ServerConfig | ServerConfig[];
  /** Files, folders or globs, relative to the env file, that are not to be run as tests. */
  ignore?: string | string[];
  /** The app's source, for `--watch`: a change there restarts the server and runs every test. */
  watch?: string | string[];
  /** How long each action or assertion waits for the page, in milliseconds. Default: 3,000. */
  wait?: number;
  /**
   * What is waited for before a page counts as idle.
   * @example idle: { timers: 2000, ignore: ['/api/notifications'] }
   */
  idle?: IdleConfig;
  /** How long a test may take, in milliseconds, with 0 for no limit. Default: 30,000. */
  timeout?: number;
  /** `'test'` gives each test fresh cookies and storage. Default: `'feature'`. */
  isolate?: 'feature' | 'test';
  /** `false` gives each user a new browser context, and never an earlier one's, wiped. Default: `true`. */
  recycle?: boolean;
  /** Where screenshots go. Default: the working directory. */
  captureDir?: string;
  /** Fail a test on an error that its page does not catch: on any, or on those that match. */
  failOnPageError?: PageErrorFilter;
  /**
   * Texts to mask in all that is printed or saved, as passwords are. One that is not set is passed over.
   * @example secrets: [process.env.API_TOKEN]
   */
  secrets?: string | readonly (string | undefined)[];
  /** The rules that `be.accessible` goes by. */
  accessibility?: AccessibilityOptions;
  /** Default: `'chromium'`. */
  browser?: 'chromium' | 'firefox' | 'webkit';
  /** A W3C WebDriver endpoint with BiDi, such as a Selenium Grid. */
  webdriver?:
    | string
    | {
        url: string;
        capabilities?: Record<string, unknown>;
        /** How many milliseconds to wait for a free slot. Default: 5.5 minutes, and 15.5 at a cloud vendor. */
        queueTimeout?: number;
        /** How many milliseconds the endpoint lets a session last. One that has used half is renewed between features. */
        sessionLimit?: number;
      };
  /** Where `context.inbox` and form scenarios look for mail. */
  mail?: MailConfig;
  /** Default: half the cores. */
  workers?: number;
  /** How many times to try a failed test again. Default: 0. */
  retries?: number;
  /** Lets all isolated tests and scenarios go to several workers, and not only whole files. Default: `false`. */
  parallel?: boolean;
  /**
   * How each user signs in. It runs once in a run, and `{ user: 'ann' }`, `newContext('ann')` and `as ann:` begin as it ended.
   * @example users: { ann() { this.signIn('Ann'); } }
   */
  users?: Record<string, (this: Context, context: Context) => void>;
  /**
   * The suite is run in each of these. `--project` chooses.
   * @example projects: { desktop: {}, phone: { device: 'Pixel 7' }, firefox: { browser: 'firefox' } }
   */
  projects?: Record<string, ProjectConfig>;
}

/** The type of `helpers` in env.ts, once `Helpers` declares them. */
export type HelperDefinitions = Partial<Helpers> & Record<string, unknown> & ThisType<Context>;

/** The type of `selectors` in env.ts, once `Selectors` declares them. */
export type SelectorDefinitions = {
  [Name in keyof Selectors]: (argument: Selectors[Name]) => Selector;
};
