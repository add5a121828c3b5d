import type { Position as Point } from '../../bridge/records';

export interface Position {
  line: number;
  column: number;
}

/** `file` is set where it may be another file than the one that is being compiled. */
export interface FilePosition extends Position {
  file?: string;
}

export interface Diagnostic extends FilePosition {
  message: string;
}

/** Text in single quotes, or without them a fixture's key or the name of a value. */
export interface Reference extends Position {
  text: string;
  quoted: boolean;
  /** What follows it, each after a `+`. */
  joined?: Reference[];
}

/** One selector, with what narrows its matches. */
export interface Part {
  kind: 'selector' | 'button' | 'link' | 'text' | 'field' | 'option' | 'testId' | 'role';
  role?: string;
  /** Without it, any of its kind. */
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

/** Which message is meant. */
export type Mail = Partial<Record<'text' | 'to' | 'from' | 'subject', Reference>>;

/** A define or a helper, with the values for it. */
export interface Call {
  name: Reference;
  values: Reference[];
}

/** Where a `remember` line takes its value from. */
export type Origin =
  | { of: 'text' | 'value'; target: Target }
  | { of: 'url' | 'title' | 'unique' | 'address' }
  | { of: 'email'; mail: Mail }
  | { of: 'result'; call: Call }
  | { of: 'given'; value: Reference };

/** Which part of a text is remembered. */
export interface Excerpt {
  after?: Reference;
  before?: Reference;
  number?: 'only' | number;
}

export type ElementState = 'present' | 'visible' | 'checked' | 'enabled' | 'disabled';

export type Observation =
  | { about: 'text'; text: Reference; negated: boolean; places?: Part[] }
  | { about: 'dialog'; text: Reference }
  | { about: 'email'; mail: Mail; negated: boolean }
  | { about: 'errors' }
  | { about: 'console'; text: Reference; negated: boolean }
  | { about: 'element'; target: Target; state: ElementState; negated: boolean }
  | { about: 'content'; target: Target; of: 'text' | 'value'; text: Reference }
  | {
      about: 'count';
      target: Target;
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
  | { about: 'url' | 'title'; text: Reference; whole: boolean; negated: boolean };

export type Content =
  /** With `value`, the address is joined from several. */
  | { type: 'visit'; address: string; value?: Reference }
  | { type: 'use'; path: string }
  | { type: 'define'; name: string; parameters: Reference[]; body: Statement[] }
  | ({ type: 'do' } & Call)
  | { type: 'scenario'; title: string; body: Statement[] }
  | { type: 'examples'; columns: Reference[]; rows: Reference[][] }
  | { type: 'afterwards'; body: Statement[] }
  | { type: 'on'; projects: Reference[]; negated: boolean; body: Statement[] }
  | { type: 'remember'; name: Reference; what: Origin; excerpt: Excerpt }
  | { type: 'follow'; mail: Mail; link?: Reference; index?: number }
  | { type: 'skip'; reason: Reference }
  | { type: 'parallel' }
  | { type: 'query'; selector: string; body: Statement[] }
  | { type: 'as'; user: string; body: Statement[] }
  | { type: 'require'; path: string; name: string }
  | { type: 'tags'; tags: string[] }
  | { type: 'send'; request: Sending }
  | { type: 'command'; command: Command }
  | { type: 'observation'; observation: Observation; after: boolean };

/** `source` is the line without its indent and its comment. */
export type Statement = Content & Position & { source: string };

export type StatementOf<Type extends Content['type']> = Statement & { type: Type };

/** The statements, and all that are under them. */
export const flattened = (statements: Statement[]): Statement[] =>
  statements.flatMap((one) => [one, ...('body' in one ? flattened(one.body) : [])]);

export type Parsed = { statements: Statement[] } | { diagnostics: Diagnostic[] };

/** A mistake on the line being read. */
export class Mistake {
  constructor(
    readonly column: number,
    readonly message: string,
  ) {}
}
