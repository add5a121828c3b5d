/** The task from which some work descends, and what has come between the two. */
export interface Cause {
  /** Numbers a realm's first tasks, in the order in which they ran. */
  serial: number;
  /** When that task ran. */
  at: number;
  /** Whether it ran as its page loaded. */
  isLoad: boolean;
  /** Whether its document had had a press of a key or a button by then. */
  isAfterInput: boolean;
  /** The sum of the delays of the timers and frames since that task, the work's own included. */
  delayed: number;
  /** The longest of those delays. */
  longestDelay: number;
  /** When the first of those timers was set that is longer than a frame. */
  firstTimerAt: number | undefined;
  /** The address of the latest request since that task. */
  afterUrl: string | undefined;
}

export type WorkKind =
  | 'timer'
  | 'frame'
  | 'request'
  /** Sent to a socket or a port, which may or may not answer. */
  | 'message'
  /** Sent on a `BroadcastChannel`, for other tabs to answer if there are any. */
  | 'broadcast'
  /** Ends with something that may never come, such as a socket's opening or a lock. */
  | 'event'
  /** The latest message to a worker, or its start. */
  | 'worker'
  | 'animation'
  /** Anything else that the browser does for a script, such as `crypto.subtle.digest`. */
  | 'call';

/** Something that a page has begun and not finished. */
export interface Work {
  /** Unique in its realm. */
  id?: number;
  kind: WorkKind;
  /** A request's method, or else the function that began it. */
  name: string;
  startedAt: number;
  cause: Cause;
  url?: string;
  /** How long a timer is set for, or an animation lasts. */
  delay?: number;
  /** Set for a timer that a paused clock keeps from firing. */
  isPaused?: boolean;
  /** When a worker last answered. */
  answeredAt?: number;
  /** The stack of the script that began it, if that was asked for. */
  stack?: string;
}

/** A request that a script is known to have made, by which to tell the cause of the browser's own event. */
export interface Claim {
  url: string;
  startedAt: number;
  cause: Cause;
  /** False where only the browser can tell when it ends, as for a picture or a streamed body. */
  isEndObserved: boolean;
}

export interface WorkQuestion {
  /** Leaves out the work of tasks up to this one. */
  afterSerial?: number;
  /** Asks for the claims of the last so many milliseconds. */
  claimsWithin?: number;
  withStacks?: boolean;
}

/** What the observer in one page, frame or worker knows. Its times are by that realm's real clock. */
export interface WorkReport {
  now: number;
  work: Work[];
  claims: Claim[];
  /** When `postMessage` last brought this window something. */
  messagedAt: number | undefined;
}

/** `config.idle`, as the driver gets it. */
export interface IdleSettings {
  /** The longest timer that is waited for. */
  timers: number;
  ignore: { source: string; flags: string }[];
}

/** A user's clock: what it read when the browser's own read `realTime`. Without that, it is paused. */
export interface ClockState {
  time: number;
  realTime?: number;
}

export type ClockChange =
  { does: 'advance'; by: number } | { does: 'set'; time: number } | { does: 'pause' | 'resume' };
