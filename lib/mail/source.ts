import type { Received } from './parse';

/** A message's place in the order of arrival, which it keeps however late it is read. */
export interface Slot {
  fill(received: Received): void;
  /** Says why it is not there, for the list of what did arrive. */
  explain(description: string): void;
}

/** What a source tells the mailbox. */
export interface Sink {
  /** `storedAt` is by the server's clock. */
  reserve(storedAt?: number): Slot;
}

/** No later try will do better. */
export class LastingProblem extends Error {}

/** Somewhere that mail arrives. */
export interface MailSource {
  /** For the app's command. */
  env: Record<string, string>;
  /** Resolves once all that has arrived so far has been passed to the sink. */
  sync(): Promise<void>;
  /** Keeps passing mail on until the function that it gives is called. `onSync` hears of each look. */
  watch?(onSync: (problem?: unknown) => void): () => void;
  /** The latest messages that went to a spam folder. */
  spam?(since: number): Promise<{ folder: string; received: Received }[]>;
  close(): Promise<void>;
}
