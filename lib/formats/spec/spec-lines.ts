import { readText } from '../../base/files/read-text';
import { literal } from '../../base/text/literal';
import { statementCalls } from './calls';
import { Fixtures, type FixtureLoader } from './fixtures';
import { Names } from './names';
import { parseSpec } from './parse';
import { OPENERS, parseStatement } from './parse-statement';
import { KINDS, parseTarget, ROLE_WORDS } from './parse-target';
import { targetCode, type Place } from './target-code';
import { Tokens } from './tokens';
import { Mistake, type Statement } from './tree';
import { Windows } from './windows';

// A word such as `form` may as well begin CSS, so it counts only in front of a quote.
const OPENING = new RegExp(
  `^((${[...OPENERS, 'the', 'first', 'last'].join('|')})(\\s+[^\\s=(]|$)|(${[...KINDS, ...ROLE_WORDS, 'role'].join('|')})\\s+'|[<>]?\\d+(st|nd|rd|th)?\\s+['\\p{L}])`,
  'iu',
);

export const isSpecLine = (line: string): boolean => OPENING.test(line);

const flattened = (statements: Statement[]): Statement[] =>
  statements.flatMap((one) => [one, ...('body' in one ? flattened(one.body) : [])]);

/** Throws a `Mistake`. The colon of a `visit` or a `query` may be left out. */
export function parseLine(typed: string): Statement {
  const isBare = /^(visit|query)\s/i.test(typed) && !/:(\s+(--|\/\/).*)?$/.test(typed);
  const source = isBare ? `${typed}:` : typed;
  const tokens = new Tokens(source, 1, 0);
  return { ...parseStatement(tokens), line: 1, column: 1, source: source.slice(0, tokens.end) };
}

/** Whose line it is. Without a `variable`, the code calls that user `context`, `browser` and `$`. */
export interface Actor {
  name: string;
  variable?: string;
}

/** Turns .spec lines into code, one at a time, with the fixtures of a file. */
export class SpecLines {
  /** The selector of the latest `query` line. */
  area: string | undefined;
  readonly variables = new Names();
  private readonly names = new Set<string>();
  private readonly fixtures: Fixtures;
  private readonly windows = new Map<string, Windows>();

  /** With `isPaused`, the fixtures that the file itself requires are known. */
  constructor(file: string, loadFixture: FixtureLoader, isPaused = false) {
    this.fixtures = new Fixtures(file, loadFixture, this.names);
    const parsed = isPaused && /\.spec$/i.test(file) ? parseSpec(readText(file)) : undefined;
    for (const statement of parsed && 'statements' in parsed ? flattened(parsed.statements) : [])
      if (statement.type === 'require') this.require(statement);
  }

  /** From now on, code reads an environment variable by a name. Their declarations gather in the result. */
  hoistVariables(): Map<string, { variable: string; declaration: string }> {
    const hoisted = new Map<string, { variable: string; declaration: string }>();
    this.fixtures.onVariable = (name, code) => {
      const variable = hoisted.get(name)?.variable ?? this.variables.from('password', '');
      hoisted.set(name, { variable, declaration: `const ${variable} = ${code};` });
      return variable;
    };
    return hoisted;
  }

  windowsOf({ name, variable }: Actor): Windows {
    const windows =
      this.windows.get(name) ??
      new Windows(variable ? `${variable}.` : '', (wanted) => {
        const declared = this.variables.from(wanted, 'tab');
        return { variable: declared, assignment: `const ${declared} = ` };
      });
    this.windows.set(name, windows);
    return windows;
  }

  /** Throws an error that points at a mistake. */
  toCode(typed: string, actor: Actor): string[] {
    if (/^query\s*:?$/i.test(typed)) return ((this.area = undefined), []);
    try {
      return this.callsFor(parseLine(typed), this.placeOf(actor));
    } catch (mistake) {
      if (!(mistake instanceof Mistake)) throw mistake;
      const pointer = `${' '.repeat(mistake.column - 1)}^`;
      throw new Error(`${mistake.message}\n  ${typed}\n  ${pointer}`, { cause: mistake });
    }
  }

  /** The query for a line that names an element and says nothing more, such as `the row with 'Milk'`. */
  toQuery(typed: string, actor: Actor): string | undefined {
    try {
      const tokens = new Tokens(typed, 1, 0);
      const target = parseTarget(tokens);
      return tokens.hasMore ? undefined : targetCode(target, this.placeOf(actor), this.fixtures);
    } catch (mistake) {
      if (mistake instanceof Mistake) return undefined;
      throw mistake;
    }
  }

  private placeOf(actor: Actor): Place {
    const windows = this.windowsOf(actor);
    const query = this.area === undefined ? undefined : `${windows.place.$}(${literal(this.area)})`;
    return { context: actor.variable ?? 'context', windows, query, proven: false };
  }

  private require(statement: Statement & { type: 'require' }): void {
    this.names.add(statement.name);
    this.fixtures.require(statement);
  }

  private callsFor(statement: Statement, place: Place): string[] {
    if (statement.type === 'query') return ((this.area = statement.selector), []);
    if (statement.type === 'require') return (this.require(statement), []);
    if (statement.type === 'visit') this.area = undefined;
    const calls = statementCalls(statement, place, this.fixtures);
    if (!calls) throw new Mistake(1, 'This line has a meaning only in a file.');
    return calls;
  }
}
