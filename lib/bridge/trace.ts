import type { Box, Position } from './records';

/** Text or bytes that a trace refers to, and that are kept once however often it does. */
export interface Resource {
  /** A media type, or `dom` for a document as rrweb-snapshot writes it. */
  type: string;
  data: string;
  /** Set where `data` is base 64. */
  isBinary?: boolean;
}

/** One document at one time. */
export interface FrameSnapshot {
  /** The same for as long as the document, and so the numbers of its nodes, last. */
  document: string;
  url: string;
  /** A reference to a resource. */
  dom?: string;
  /** Why there is no `dom`. */
  note?: string;
  /** A part of the window as it looked, for what the `dom` cannot hold. `image` is a reference. */
  picture?: { image: string; box: Box };
  /** By the number of each frame's element. */
  frames?: Record<number, FrameSnapshot>;
}

export interface Snapshot extends FrameSnapshot {
  user: string;
  width?: number;
  height?: number;
  isDark?: boolean;
}

/** What a step was about. */
export interface Target {
  document: string;
  nodes: number[];
  /** Where the mouse went, in the window of that document. */
  point?: Position;
}

/** What tracing adds to a step. A snapshot set is every user's page at one time, and has a number. */
export interface StepTrace {
  before?: number;
  after?: number;
  /** The number of its call, under which its target will be found. */
  call?: number;
}

export interface TracedRequest {
  user: string;
  at: number;
  method: string;
  url: string;
  status?: number;
  error?: string;
  /** References to the bodies. */
  sent?: string;
  received?: string;
}

/** What the browser did during one test. */
export interface Recording {
  /** The snapshot sets, by number. Stored traces have this key. */
  moments: Record<number, Snapshot[]>;
  console: { user: string; at: number; level: string; text: string }[];
  requests: TracedRequest[];
  /** The address of each picture, font and stylesheet, with a reference to it. */
  assets: [url: string, reference: string][];
}

export interface Traced {
  recording: Recording;
  /** By the number of the call. */
  targets: Record<number, Target>;
  /** By reference. */
  resources: Record<string, Resource>;
  /** What password fields were seen to hold. */
  passwords: string[];
}
