import { describeMistake } from '../../base/files/mistakes';
import { literal } from '../../base/text/literal';
import { Names } from './code/names';
import { namesFor, Remembered } from './code/remembered';
import { Script } from './code/script';
import { targetCode } from './code/target-code';
import type { User } from './code/users';
import { Values } from './code/values';
import { startOf } from './code/standing';
import { Windows } from './code/windows';
import { Compilation, readSpec, type Source, type Surroundings } from './compilation';
import { Fixtures } from './fixtures';
import { OPENERS, parseStatement } from './parsing/parse-statement';
import { KINDS, parseTarget, ROLE_WORDS } from './parsing/parse-target';
import { Tokens } from './parsing/tokens';
import { flattened, Mistake, type Statement } from './tree';

// A word such as `form` may as well begin CSS, so it counts only in front of a quote. `do {` is code.
const OPENING = new RegExp(
  `^((${[...OPENERS, 'the', 'first', 'last'].join('|')})(\\s+[^\\s=({]|:?$)|(${[...KINDS, ...ROLE_WORDS, 'role'].join('|')})\\s+'|[<>]?\\d+(st|nd|rd|th)?\\s+['\\p{L}])`,
  'iu',
);
const ONLY_IN_A_FILE = /^(as|tags|parallel|define|scenario|examples|afterwards|on|skip)$/;

export const isSpecLine = (line: string): boolean => OPENING.test(line);

/** Throws a `Mistake`. The colon of a `visit` or a `query` may be left out. */
export function parseLine(typed: string, fixtures?: Set<string>): Statement {
  const isBare = /^(visit|query)\s/i.test(typed) && !/:(\s+(--|\/\/).*)?$/.test(typed);
  const source = isBare ? `${typed}:` : typed;
  const tokens = new Tokens(source, 1, 0, fixtures);
  return { ...parseStatement(tokens), line: 1, column: 1, source: source.slice(0, tokens.end) };
}

/** Whose line it is. Without a `variable`, the code calls that user `context`, `browser` and `$`. */
export interface Actor {
  name: string;
  variable?: string;
}

/** Turns .spec lines into code, one at a time, with the fixtures and the defines of a file. The code has a `memory`. */
export class SpecLines {
  /** The selector of the latest `query` line. */
  area: string | undefined;
  readonly variables = new Names();
  /** Gives the user of an `as` line in a define. */
  actorNamed = (name: string): Actor => ({ name });
  private readonly source: Source;
  private readonly values: Values;
  private readonly users = new Map<string, User>();

  /** With `paused`, it knows the file's own fixtures and defines, and the values that the test has remembered. */
  constructor(
    file: string,
    private readonly surroundings: Surroundings,
    paused?: { remembered: string[] },
  ) {
    const opened =
      paused && /\.spec$/i.test(file)
        ? new Compilation(file, surroundings).open(file, readSpec(file))
        : undefined;
    const fixtures =
      opened?.source.fixtures ?? new Fixtures(file, surroundings.loadFixture, new Set());
    for (const statement of flattened(opened?.statements ?? []))
      if (statement.type === 'require') fixtures.require(statement);
    const defines = opened?.source.defines ?? new Map();
    this.source = { file, defines, placeOf: ({ column }) => ({ line: 0, column }) };
    this.values = new Values(
      fixtures,
      new Remembered('memory', namesFor(paused?.remembered ?? [])),
    );
  }

  /** The names that can follow `do`. */
  get callable(): string[] {
    return [...this.source.defines.keys(), ...Object.keys(this.surroundings.env?.helpers ?? {})];
  }

  /** From now on, code reads an environment variable by a name. Their declarations gather in the result. */
  hoistVariables(): Map<string, { variable: string; declaration: string }> {
    const hoisted = new Map<string, { variable: string; declaration: string }>();
    this.values.fixtures.onVariable = (name, code) => {
      const variable = hoisted.get(name)?.variable ?? this.variables.from('password', '');
      hoisted.set(name, { variable, declaration: `const ${variable} = ${code};` });
      return variable;
    };
    return hoisted;
  }

  windowsOf(actor: Actor): Windows {
    return this.userOf(actor).windows;
  }

  /** Throws an error that points at a mistake. */
  toCode(typed: string, actor: Actor): string[] {
    if (/^query\s*:?$/i.test(typed)) return ((this.area = undefined), []);
    try {
      return this.callsFor(parseLine(typed, this.values.fixtures.allNames), actor);
    } catch (mistake) {
      if (!(mistake instanceof Mistake)) throw mistake;
      const pointer = `${' '.repeat(mistake.column - 1)}^`;
      throw new Error(`${mistake.message}\n  ${typed}\n  ${pointer}`, { cause: mistake });
    }
  }

  /** The query for a line that names an element and says nothing more, such as `the row with 'Milk'`. */
  toQuery(typed: string, actor: Actor): string | undefined {
    const { variable: context, windows } = this.userOf(actor);
    const query = this.area === undefined ? undefined : `${windows.place.$}(${literal(this.area)})`;
    try {
      const tokens = new Tokens(typed, 1, 0, this.values.fixtures.allNames);
      const target = parseTarget(tokens);
      return tokens.hasMore
        ? undefined
        : targetCode(target, { context, windows, query, proven: false }, this.values);
    } catch (mistake) {
      if (mistake instanceof Mistake) return undefined;
      throw mistake;
    }
  }

  private userOf({ name, variable }: Actor): User {
    const windows =
      this.users.get(name)?.windows ??
      new Windows(variable ? `${variable}.` : '', (wanted) => {
        const declared = this.variables.from(wanted, 'tab');
        return { variable: declared, assignment: `const ${declared} = ` };
      });
    const user = { name, variable: variable ?? 'context', windows, visitedIn: new Set<string>() };
    this.users.set(name, user);
    return user;
  }

  private callsFor(statement: Statement, actor: Actor): string[] {
    const { source, values } = this;
    if (ONLY_IN_A_FILE.test(statement.type))
      throw new Mistake(1, 'This line has a meaning only in a file.');
    if (statement.type === 'query') return ((this.area = statement.selector), []);
    if (statement.type === 'require') values.fixtures.allNames.add(statement.name);
    if (statement.type === 'visit' || statement.type === 'follow') this.area = undefined;
    const compilation = new Compilation(source.file, this.surroundings);
    // Into a map of its own, so that a file can be used again once it has been edited.
    const used = { ...source, defines: new Map() };
    compilation.link(used, [statement]);
    for (const [name, define] of used.defines) source.defines.set(name, define);
    const named = ({ text = '' }): User => this.userOf(this.actorNamed(text));
    const script = new Script(compilation, { all: [...this.users.values()], named }, 'prompt');
    const area =
      this.area === undefined ? undefined : { selector: this.area, provenIn: new Set<string>() };
    const { cleanUps, lines } = script.write([statement], {
      ...startOf(source, values, this.userOf(actor), compilation),
      area,
    });
    const [mistake] = compilation.diagnostics;
    if (mistake)
      throw mistake.line === 0
        ? new Mistake(mistake.column, mistake.message)
        : new Error(describeMistake(mistake));
    const deferring = cleanUps.map(({ code }) => code.trim()).join(' ');
    return [deferring || [], lines.map(({ code }) => code)]
      .flat()
      .map((code) => code.replace(/;$/, ''));
  }
}
