import type { MessagePort } from 'node:worker_threads';
import type { ArgsOf, Method } from './calls';
import type { Comparison, ConsoleLine } from './records';
import type { StepTrace } from './trace';

export interface TabAddress {
  user: number;
  /** 0 is the user's first tab, and popups follow. */
  tab: number;
}

/** How a call waits. The test thread decides this, in `waitPolicyFor`, and the driver only applies it. */
export interface WaitPolicy {
  /** How long to wait for the page to get into the needed state, in milliseconds. */
  wait: number;
  /** Look once, after any navigation, in place of waiting for that state. */
  looksOnce?: boolean;
  /**
   * Wait until the page is idle first. With `unless loading`, not if the test is looking at a state that its
   * last action caused, such as a spinner.
   */
  awaitsIdle?: 'always' | 'unless loading';
  /** Before leaving the page, wait for what it is saving. */
  awaitsSaving?: boolean;
}

export interface Limits extends WaitPolicy {
  /** The time, since 1970, at which the call ends whatever it is doing. */
  deadline: number;
}

export interface Call<M extends Method = Method> extends Limits {
  method: M;
  args: ArgsOf<M>;
  address?: TabAddress;
  /** Set to keep the pages before and after it. */
  traces?: boolean;
  /** For how long to show where the mouse goes, before it does. */
  showsAim?: number;
}

export interface Request extends Call {
  id: number;
  blocking: boolean;
}

/** Why a call failed. The test thread adds what was being done, by whom and where. */
export interface Failure {
  reason: string;
  details: string[];
  url?: string;
  /** Set when the call gave up waiting for the page. */
  waited?: number;
  /** Set when the test's own time ran out. */
  timedOut?: boolean;
  /** Its pictures are PNGs, in base 64. */
  comparison?: Comparison;
}

export interface Reply {
  id: number;
  value?: unknown;
  failure?: Failure;
  /** Whether the call caused a navigation. */
  navigated?: boolean;
  /** The HTTP status of the tab's latest navigation. */
  status?: number;
  /** Whether the call's element was a password field. */
  secret?: boolean;
  /** What the report's step should say of the call. */
  note?: string;
  /** `took` is the time that the tracing itself added. */
  trace?: StepTrace & { took: number };
}

export interface ConsoleNotice extends ConsoleLine {
  user: number;
}

/** Something that a page has sent or been given, and that no output may hold. */
export interface SecretNotice {
  secret: string;
}

/** What the driver thread is started with. */
export interface Wiring {
  /** Requests go in, and replies to blocking calls come out. */
  blocking: MessagePort;
  /** Replies to calls with callbacks. */
  background: MessagePort;
  /** The pages' consoles, and their secrets. Read only between calls, once a typed password is known as one. */
  console: MessagePort;
  /** Questions for routes' handlers, and routes that did not apply. Each wakes the test thread. */
  routes: MessagePort;
  /** Indexed by `Signal`. */
  signals: Int32Array;
}

export const Signal = { replies: 0, heartbeat: 1, dead: 2 } as const;
