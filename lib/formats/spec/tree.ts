import type { Position as Point } from '../../bridge/records';

export interface Position {
  line: number;
  column: number;
}

export interface Diagnostic extends Position {
  message: string;
}

/** Text in single quotes, or a fixture's key written without them. */
export interface Reference extends Position {
  text: string;
  quoted: boolean;
}

/** One selector, with what narrows its matches. */
export interface Part {
  kind: 'selector' | 'button' | 'link' | 'text' | 'field' | 'option' | 'testId' | 'role';
  role?: string;
  /** Only a role can do without. */
  reference?: Reference;
  /** After `with`: some of its text, or something in it. */
  text?: Reference;
  has?: Part;
  index?: number;
  isFrame?: boolean;
}

export interface Target extends Part {
  /** What it is in, from the innermost out. */
  places?: Part[];
}

type PlainCommand =
  | {
      verb: 'click' | 'doubleClick' | 'rightClick' | 'hover' | 'tap';
      target: Target;
      position?: Point;
      modifiers?: string[];
    }
  | { verb: 'check' | 'uncheck' | 'blur'; target: Target }
  /** With options, or emptied, the target is a drop-down. Otherwise it is what is to be chosen. */
  | { verb: 'select'; target: Target; options: Reference[]; isEmptied?: boolean }
  | { verb: 'fill' | 'type'; target: Target; value: Reference }
  | { verb: 'keys' | 'clipboard'; value: Reference }
  | { verb: 'upload' | 'drop'; target: Target; files: Reference[] }
  | {
      verb: 'drag';
      target: Target;
      destination: Target;
      sourcePosition?: Point;
      targetPosition?: Point;
    }
  | { verb: 'press'; key: Reference; target?: Target }
  | { verb: 'answer'; answer: boolean | Reference }
  | { verb: 'pause' | 'reload' | 'back' | 'forward' | 'open' | 'close' }
  | { verb: 'clock'; does: 'set' | 'advance'; value: Reference }
  | { verb: 'clock'; does: 'pause' | 'resume' }
  | { verb: 'switch'; window: number; column: number }
  | { verb: 'capture'; format: 'png' | 'jpg' | 'jpeg'; name: Reference };

/** `opens` and `file` are what follows `expecting`. */
export type Command = PlainCommand & { opens?: 'popup' | 'download'; file?: Reference };

export interface Sending {
  method: 'get' | 'head' | 'post' | 'put' | 'patch' | 'delete';
  path: Reference;
  content?: { kind: 'json' | 'form' | 'text'; reference: Reference };
  /** Without it, any from 200 to 299. */
  status?: number;
}

export type ElementState = 'present' | 'visible' | 'checked' | 'enabled' | 'disabled';

export type Observation =
  | { about: 'text'; text: Reference; negated: boolean; places?: Part[] }
  | { about: 'email' | 'dialog'; text: Reference }
  | { about: 'errors' }
  | { about: 'console'; text: Reference; negated: boolean }
  | { about: 'element'; target: Target; state: ElementState; negated: boolean }
  | { about: 'content'; target: Target; of: 'text' | 'value'; text: Reference }
  | {
      about: 'count';
      selector: Reference;
      comparison: '=' | '<' | '>';
      count: number;
      negated: boolean;
    }
  /** Without a selector, these two are about the whole page. */
  | { about: 'accessibility'; selector?: Reference; only: Reference[]; except: Reference[] }
  | {
      about: 'screenshot';
      selector?: Reference;
      name: Reference;
      masks: Reference[];
      tolerance?: number;
    }
  | { about: 'url' | 'title'; text: Reference; whole: boolean };

export type Content =
  | { type: 'visit'; address: string }
  | { type: 'query'; selector: string; body: Statement[] }
  | { type: 'as'; user: string; body: Statement[] }
  | { type: 'require'; path: string; name: string }
  | { type: 'tags'; tags: string[] }
  | { type: 'send'; request: Sending }
  | { type: 'command'; command: Command }
  | { type: 'observation'; observation: Observation; after: boolean };

/** `source` is the line without its indent and its comment. */
export type Statement = Content & Position & { source: string };

export type Parsed = { statements: Statement[] } | { diagnostics: Diagnostic[] };

/** A mistake on the line being read. */
export class Mistake {
  constructor(
    readonly column: number,
    readonly message: string,
  ) {}
}
