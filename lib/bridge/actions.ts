import type { Locator, Pattern } from './locator';

/** A file's content, for a browser that cannot read it from disk. */
export interface FileContent {
  name: string;
  type: string;
  base64: string;
}

/** What each action is given, by its verb. */
interface Actions {
  click: object;
  doubleClick: object;
  rightClick: object;
  hover: object;
  focus: object;
  submit: object;
  fill: { text: string };
  type: { text: string };
  press: { keys: string[] };
  check: { checked: boolean };
  select: { options: Pattern[] };
  upload: { paths: string[]; files?: FileContent[] };
  drag: { to: Locator };
}

export type Verb = keyof Actions;
export type ActionOf<V extends Verb> = { verb: V } & Actions[V];
export type Action = { [V in Verb]: ActionOf<V> }[Verb];
