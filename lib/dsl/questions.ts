import type { FailureEvidence, SavedState } from '../bridge/records';
import type { MailPosition, MailQuery } from '../mail/message';

/** How the sign-in of one of `config.users` ended. `frames` are those of its own function. */
export type SignIn =
  | { state: SavedState }
  | { failure: { message: string; frames?: string[]; page?: FailureEvidence } };

/** What a test can ask of the command's own process. */
export type Question =
  | { about: 'mail'; query: MailQuery; position: MailPosition; time: number }
  /** Fails if a matching message has come, or comes within `time`. */
  | { about: 'noMail'; query: MailQuery; position: MailPosition; time: number }
  | { about: 'mailPosition' }
  /** Gives a `SignIn`, or nothing if the asker is to sign in and then say `signedIn`. */
  | { about: 'signIn'; user: string; baseUrl?: string }
  | { about: 'signedIn'; user: string; baseUrl?: string; outcome: SignIn }
  | { about: 'newMark' }
  /**
   * Prints `output`, and gives the line that is typed, or nothing if it wants to be asked again with
   * `completions`. `asker` keeps the terminal until it resumes.
   */
  | {
      about: 'prompt';
      asker: number;
      label: string;
      output?: string;
      hasFailed?: boolean;
      completions?: string[];
    }
  | { about: 'resume' }
  /** Ends the run as Ctrl-C does, and so is never answered. */
  | { about: 'quit' }
  /** For a Lottefile's handlers. */
  | { about: 'message'; event: string; args: unknown[] };

/** A test that has done its part, and passes only if a marked message arrives in time. */
export interface AwaitedMail {
  mark: string;
  sentAt: number;
  within: number;
}
