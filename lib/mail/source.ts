import type { Received } from './parse';

/** What a source tells the mailbox. */
export interface Sink {
  receive(received: Received): void;
  /** A message that could not be taken, for the list of what did arrive. */
  refuse(description: string): void;
}

/** Somewhere that mail arrives. */
export interface MailSource {
  /** For the app's command. */
  env: Record<string, string>;
  /** Resolves once all that has arrived so far has been passed to the sink. */
  sync(): Promise<void>;
  close(): Promise<void>;
}
