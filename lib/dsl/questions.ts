import type { MailPosition, MailQuery } from '../mail/message';

/** What a test can ask of the command's own process. */
export type Question =
  | { about: 'mail'; query: MailQuery; position: MailPosition; time: number }
  | { about: 'mailPosition' }
  | { about: 'newMark' }
  /** For a Lottefile's handlers. */
  | { about: 'message'; event: string; args: unknown[] };

/** A test that has done its part, and passes only if a marked message arrives in time. */
export interface AwaitedMail {
  mark: string;
  sentAt: number;
  within: number;
}
