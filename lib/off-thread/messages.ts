import type { MessagePort } from 'node:worker_threads';

export type Order =
  | { do: 'load'; request: string; from: string }
  | { do: 'get'; target: number; key: string }
  | { do: 'set'; target: number; key: string; value: Packed }
  | { do: 'writeCoverage' }
  | { do: 'keys'; target: number }
  | { do: 'call'; target: number; self: Packed; args: Packed[] };

/** A value on its way between the threads. What cannot be copied stays, and is known by a number. */
export type Packed =
  | { is: 'copy'; value: unknown }
  | { is: 'buffer'; bytes: Uint8Array }
  | { is: 'array'; items: Packed[] }
  | { is: 'record'; entries: [string, Packed][] }
  | { is: 'error'; name: string; message: string; stack?: string; entries: [string, Packed][] }
  | { is: 'kept'; id: number; isFunction: boolean; name: string };

export interface Outcome {
  id: number;
  threw: boolean;
  value: Packed;
  /** After a load: each of the user's files that the thread has read. */
  files?: string[];
}

export interface Wiring {
  /** Orders go in, each with an id, and outcomes come out. */
  orders: MessagePort;
  /** Errors that nothing on the thread caught. */
  strays: MessagePort;
  /** Indexed by `Signal`. */
  signals: Int32Array;
}

export const Signal = { outcomes: 0, ended: 1 } as const;
