import type { Locator } from './locator';

/** A cookie, as `browser.cookies` gives it. */
export interface Cookie {
  name: string;
  value: string;
  domain: string;
  path: string;
  httpOnly: boolean;
  secure: boolean;
  sameSite: 'strict' | 'lax' | 'none' | 'default';
  /** Seconds since 1970. A session cookie has none. */
  expires?: number;
  /** For a partitioned cookie, the site of the top page that it belongs under. */
  partition?: string;
}

/** One IndexedDB database. Its keys and values are written as JSON, with a tag for each other type. */
export interface SavedDatabase {
  name: string;
  version: number;
  stores: {
    name: string;
    keyPath: string | string[] | null;
    autoIncrement: boolean;
    indexes: { name: string; keyPath: string | string[]; unique: boolean; multiEntry: boolean }[];
    records: [key: unknown, value: unknown][];
  }[];
}

/** All that a sign-in can live in, from `context.saveState()`. Plain JSON. */
export interface SavedState {
  /** Version 1 has only cookies, none of them partitioned, and local storage. */
  version: 1 | 2;
  cookies: Cookie[];
  /** Keys and values, by origin. */
  localStorage: Record<string, Record<string, string>>;
  sessionStorage?: Record<string, Record<string, string>>;
  /** By origin. */
  indexedDB?: Record<string, SavedDatabase[]>;
}

/** A dialog that a page opened, and how it was answered. */
export interface DialogRecord {
  type: 'alert' | 'confirm' | 'prompt' | 'beforeunload';
  message: string;
  accepted: boolean;
}

/** A request that a page made. */
export interface RequestRecord {
  method: string;
  url: string;
  /** By lower-case name. */
  headers: Record<string, string>;
  /** What it sent, as text. Absent if it sent nothing, or more than is kept. */
  body?: string;
  /** Absent until the response starts, and when the request failed. */
  status?: number;
  /** Why the request failed, if it did. */
  error?: string;
}

/** A file that the browser saved. It is deleted when the run ends. */
export interface Download {
  /** The name that the site suggested. */
  name: string;
  path: string;
  url: string;
}

/** One line of a page's console. */
export interface ConsoleLine {
  level: string;
  text: string;
  /** True for an error that the page did not catch. */
  uncaught: boolean;
}

/** Something that a page has logged, as `browser.console` gives it. */
export interface ConsoleMessage {
  /** `console.log` has the level `'info'`. */
  level: 'debug' | 'info' | 'warn' | 'error';
  text: string;
}

/** An error that a page did not catch. */
export interface PageError {
  text: string;
  /** The script and the line that threw it, if known. */
  place?: string;
}

export type RequestOutcome = Pick<RequestRecord, 'method' | 'url' | 'status' | 'error'> & {
  at: number;
};

/** What a user's browser showed when a test failed. */
export interface FailureEvidence {
  url: string;
  /** A PNG, in base 64. */
  screenshot?: string;
  html?: string;
  outline?: OutlineEntry[];
  console: ConsoleLine[];
  failedRequests: RequestRecord[];
  /** A line for each uncaught error and failed request of the test, or of the page that it ended on. */
  problems: { errors: string[]; requests: string[] };
}

/** A line of an outline: a thing on the page or, with `more`, a count of those that were cut. */
export interface OutlineEntry {
  depth: number;
  locator?: Locator;
  value?: string;
  states?: string[];
  more?: number;
  /** With `more`, in a view of the content: the selector of what holds those, or the line to go on from. */
  holder?: Locator;
  next?: number;
  /** In a view of the changes. A line that has gone has only a name, which may not have told it from others. */
  change?: 'added' | 'gone' | 'reordered';
}

/** An outline that has the page's text too. */
export type OutlineView =
  | { of: 'content'; from: number }
  /** Since this was last asked for. With `anew`, or if nothing is known of that time, it gives the content. */
  | { of: 'changes'; anew: boolean };

/** The pictures of a failed `matchScreenshot`. Without a baseline there is only the actual one. */
export interface Comparison {
  actual: string;
  expected?: string;
  difference?: string;
  /** The baseline's file, relative to where the command ran. */
  baseline?: string;
}

/** A place in CSS pixels, to the right of and below a corner. */
export interface Position {
  x: number;
  y: number;
}

/** Where an element is drawn, in CSS pixels from the window's top left corner. */
export interface Box extends Position {
  width: number;
  height: number;
}

/** What `context.attach` was given. */
export interface AttachedContent {
  name: string;
  type: string;
  /** Text, or with `isBinary` base 64. */
  content: string;
  isBinary: boolean;
}

/** V8's counts for one of a page's scripts. */
export interface CoveredScript {
  /** The same for the same text at the same address. */
  key: string;
  url: string;
  /** These two come only the first time that a browser meets the script. */
  source?: string;
  map?: { url: string; text?: string; problem?: string };
  functions: {
    functionName: string;
    isBlockCoverage: boolean;
    ranges: { startOffset: number; endOffset: number; count: number }[];
  }[];
}
