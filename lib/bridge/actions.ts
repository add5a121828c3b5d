import type { Locator, Pattern } from './locator';
import type { Position } from './records';

export interface FileContent {
  name: string;
  type: string;
  base64: string;
  /** For a file of a folder: the folder's name, and the way from there. */
  relativePath?: string;
}

/** A file on disk, by its full path, or one from memory. */
export type GivenFile = string | FileContent;

export interface MouseDetails {
  position?: Position;
  /** Keys to hold down meanwhile. */
  modifiers?: string[];
}

/** Input for wherever the mouse is, or is sent. */
export type MouseUse =
  | { does: 'move'; to: Position; steps: number }
  | { does: 'down' | 'up'; button: number }
  | { does: 'click'; at: Position; button: number; count: number; modifiers: string[] }
  | { does: 'wheel'; deltaX: number; deltaY: number };

/** What each action is given, by its verb. */
interface Actions {
  click: MouseDetails;
  doubleClick: MouseDetails;
  rightClick: MouseDetails;
  hover: MouseDetails;
  scrollIntoView: object;
  focus: object;
  blur: object;
  tap: Pick<MouseDetails, 'position'>;
  submit: object;
  fill: { text: string };
  type: { text: string };
  press: { keys: string[] };
  check: { checked: boolean };
  select: { options: Pattern[] };
  upload: { files: GivenFile[]; isFolder?: boolean };
  drop: { files: GivenFile[] };
  drag: { to: Locator; position?: Position; targetPosition?: Position };
}

export type Verb = keyof Actions;
export type ActionOf<V extends Verb> = { verb: V } & Actions[V];
export type Action = { [V in Verb]: ActionOf<V> }[Verb];
