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

export type ElementKind = 'selector' | 'button' | 'link' | 'text' | 'field' | 'option';

export interface Target {
  kind: ElementKind;
  reference: Reference;
}

export type Command =
  | { verb: 'click' | 'hover'; target: Target }
  /** With options, the target is a drop-down. Without, it is what is to be chosen. */
  | { verb: 'select'; target: Target; options: Reference[] }
  | { verb: 'fill'; target: Target; value: Reference }
  | { verb: 'press'; key: Reference }
  | { verb: 'pause' }
  | { verb: 'capture'; format: 'png' | 'jpg' | 'jpeg'; name: Reference };

export interface Sending {
  method: 'get' | 'post' | 'put' | 'patch' | 'delete';
  path: Reference;
  content?: { kind: 'json' | 'form' | 'text'; reference: Reference };
  /** Without it, any from 200 to 299. */
  status?: number;
}

export type ElementState = 'present' | 'visible' | 'checked';

export type Observation =
  | { about: 'text'; text: Reference; negated: boolean }
  | { about: 'email'; text: Reference }
  | { about: 'element'; selector: Reference; state: ElementState; negated: boolean }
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
