import type { Action, FileContent } from './actions';
import type { Assertion, Locator } from './locator';

/** One thing that a person does, in the form of the call that would do it again. Keys may be names. */
export type RecordedAction =
  | { method: 'act'; args: { locator: Locator; action: Action } }
  | { method: 'expect'; args: Assertion }
  | { method: 'pressKeys'; args: { keys: string[] } }
  | { method: 'visit'; args: { url: string } }
  | { method: 'traverse'; args: { delta: number } }
  | { method: 'answerDialog'; args: { answer: boolean | string } }
  | { method: 'reload'; args: object };

export interface ActionReport {
  is: 'recorded';
  /** A later report with the same id corrects this one. */
  id: string;
  recorded: RecordedAction;
  /** The ids of recorded actions that were only the way to this one, such as the clicks of a `select`. */
  replaces?: string[];
  isSecret?: boolean;
}

export type BarButton = 'undo' | 'addUser' | 'finish';

/** Events that the driver passes from the page to the test thread unchanged. */
type Common =
  | ActionReport
  | { is: 'withdrawal'; id: string }
  /** What was uploaded by the recorded action with this id. A file that is too large has no content. */
  | { is: 'files'; id: string; files: Partial<FileContent>[] }
  | { is: 'button'; button: BarButton };

/** From a page that is being recorded to the driver. */
export type PageReport =
  | Common
  /** A new document, and the kind of navigation that brought it. `delta` is 0 where the direction is not known. */
  | { is: 'arrival'; how: string; delta: number; hasReferrer: boolean }
  | { is: 'departure'; url: string }
  /** The person is in this frame, so its selector is about to be needed. */
  | { is: 'presence' }
  | { is: 'pointing'; isOn: boolean };

/** From the driver to the test thread. */
export type RecorderEvent = { user: number; tab: number } & (
  | Common
  | { is: 'popup' }
  | { is: 'download'; name: string }
  | { is: 'dialog'; message: string; answer?: boolean | string }
  /** The page, and not the person, has gone from one address to another. */
  | { is: 'address'; from: string; to: string }
);

export interface BarState {
  user: string;
  /** The latest line, or a note. */
  status: string;
  isPointing: boolean;
}
