import { readText } from '../../base/read-text';
import { commandCall, observationCalls, sendCall } from '../../formats/spec/calls';
import { Fixtures, type FixtureLoader } from '../../formats/spec/fixtures';
import { literal } from '../../formats/spec/literal';
import { parseSpec } from '../../formats/spec/parse';
import { OPENERS, parseStatement } from '../../formats/spec/parse-statement';
import { Tokens } from '../../formats/spec/tokens';
import { Mistake, type Statement } from '../../formats/spec/tree';

const OPENING = new RegExp(
  `^((${OPENERS.join('|')})(\\s+[^\\s=(]|$)|[<>]?\\d+\\s+['\\p{L}])`,
  'iu',
);

export const isSpecLine = (line: string): boolean => OPENING.test(line);

const flattened = (statements: Statement[]): Statement[] =>
  statements.flatMap((one) => [one, ...('body' in one ? flattened(one.body) : [])]);

/** Turns .spec lines into code, one at a time, with the fixtures of the file that is paused. */
export class SpecLines {
  /** The selector of the latest `query` line. */
  area: string | undefined;
  private readonly names = new Set<string>();
  private readonly fixtures: Fixtures;

  constructor(file: string, loadFixture: FixtureLoader) {
    this.fixtures = new Fixtures(file, loadFixture, this.names);
    const parsed = /\.spec$/i.test(file) ? parseSpec(readText(file)) : undefined;
    for (const statement of parsed && 'statements' in parsed ? flattened(parsed.statements) : [])
      if (statement.type === 'require') this.require(statement);
  }

  /** Throws an error that points at a mistake. */
  toCode(typed: string): string[] {
    if (/^query\s*:?$/i.test(typed)) return ((this.area = undefined), []);
    const source = /^(visit|query)\s/i.test(typed) && !typed.endsWith(':') ? `${typed}:` : typed;
    try {
      const content = parseStatement(new Tokens(source, 1, 0));
      return this.callsFor({ ...content, line: 1, column: 1, source });
    } catch (mistake) {
      if (!(mistake instanceof Mistake)) throw mistake;
      const pointer = `${' '.repeat(mistake.column - 1)}^`;
      throw new Error(`${mistake.message}\n  ${typed}\n  ${pointer}`, { cause: mistake });
    }
  }

  private require(statement: Statement & { type: 'require' }): void {
    this.names.add(statement.name);
    this.fixtures.require(statement);
  }

  private callsFor(statement: Statement): string[] {
    const { fixtures, area } = this;
    const query = area === undefined ? undefined : `$(${literal(area)})`;
    const place = { context: 'context', browser: 'browser', $: '$', query, proven: false };
    switch (statement.type) {
      case 'visit':
        this.area = undefined;
        return [`browser.visit(${literal(statement.address)})`];
      case 'query':
        this.area = statement.selector;
        return [];
      case 'require':
        this.require(statement);
        return [];
      case 'send':
        return [sendCall(statement.request, 'context', fixtures)];
      case 'command':
        return [commandCall(statement.command, place, fixtures)];
      case 'observation':
        return observationCalls(statement.observation, statement.after, place, fixtures);
      default:
        throw new Mistake(1, 'This line has a meaning only in a file.');
    }
  }
}
