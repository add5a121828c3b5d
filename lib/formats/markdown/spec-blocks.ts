import { literal } from '../../base/text/literal';
import { statementCalls } from '../spec/calls';
import { Fixtures, type FixtureLoader } from '../spec/fixtures';
import { Names } from '../spec/names';
import { parseSpec } from '../spec/parse';
import { nestedQuery, type QueryCode } from '../spec/query-code';
import { Mistake, type Diagnostic, type Position, type Statement } from '../spec/tree';
import { Windows } from '../spec/windows';
import { placeIn, type Block } from './document';
import type { Piece } from './piece';

/** The variable, in each test, of the function that gives a user by name. */
export const USERS = '__userNamed';

interface Area {
  parent?: Area;
  selector: string;
  proven: boolean;
}

const placeOf = ({ line, column }: Position, block: Block): Position =>
  placeIn(block, line - 1, column - 1);

function queryFor({ parent, selector }: Area, $: string): QueryCode {
  return nestedQuery(parent && queryFor(parent, $), selector, $);
}

/** The .spec blocks of one test, with its set-up. They share fixtures, users and windows. */
export class SpecBlocks {
  readonly tags: string[] = [];
  readsMail = false;
  private readonly fixtureNames = new Set<string>();
  private readonly fixtures: Fixtures;
  private readonly names = new Names();
  private readonly users = new Map<string, { context: string; windows: Windows }>();
  private piece: Piece = { lines: [], names: [] };
  private known = new Set<string>();

  constructor(
    file: string,
    loadFixture: FixtureLoader,
    private readonly report: (diagnostic: Diagnostic) => void,
  ) {
    this.fixtures = new Fixtures(file, loadFixture, this.fixtureNames);
  }

  /** `known` are the variables of the blocks before it. */
  pieceFor(block: Block, known: Set<string>): Piece {
    this.fixtures.placeOf = (position) => placeOf(position, block);
    [this.piece, this.known] = [{ lines: [], names: [] }, known];
    // A block of comments says nothing, which in a file would be a mistake.
    if (/^(\s*(--|\/\/).*|\s*)$/.test(block.code.replace(/^\s*(--|\/\/).*\n/gm, '')))
      return this.piece;
    const parsed = parseSpec(block.code);
    if ('statements' in parsed) this.add(parsed.statements, block, '', undefined);
    else
      for (const mistake of parsed.diagnostics)
        this.report({ ...mistake, ...placeOf(mistake, block) });
    return this.piece;
  }

  private declare(wanted: string): { variable: string; assignment: string } {
    let variable: string;
    do variable = this.names.from(wanted, 'user');
    while (this.known.has(variable));
    this.piece.names.push(variable);
    return { variable, assignment: `const ${variable} = ` };
  }

  private userNamed(name: string): { context: string; windows: Windows } {
    let user = this.users.get(name.toLowerCase());
    if (user) return user;
    const { variable = 'context', assignment } = name ? this.declare(name) : {};
    if (assignment) this.piece.lines.push({ code: `${assignment}${USERS}(${literal(name)});` });
    user = {
      context: variable,
      windows: new Windows(name && `${variable}.`, (wanted) => this.declare(wanted)),
    };
    this.users.set(name.toLowerCase(), user);
    return user;
  }

  private add(statements: Statement[], block: Block, user: string, area: Area | undefined): void {
    for (const statement of statements) {
      try {
        if (statement.type === 'as') this.add(statement.body, block, statement.user, area);
        else if (statement.type === 'query')
          this.add(statement.body, block, user, {
            parent: area,
            selector: statement.selector,
            proven: false,
          });
        else
          for (const call of this.callsFor(statement, user, area))
            this.piece.lines.push({ code: `${call};`, from: placeOf(statement, block) });
      } catch (mistake) {
        if (!(mistake instanceof Mistake)) throw mistake;
        this.report({
          ...placeOf({ line: statement.line, column: mistake.column }, block),
          message: mistake.message,
        });
      }
    }
  }

  private callsFor(statement: Statement, name: string, area: Area | undefined): string[] {
    const { fixtures } = this;
    if (statement.type === 'tags') return (this.tags.push(...statement.tags), []);
    if (statement.type === 'require')
      return (this.fixtureNames.add(statement.name), fixtures.require(statement), []);
    this.readsMail ||= statement.type === 'observation' && statement.observation.about === 'email';
    const user = this.userNamed(name);
    const { $ } = user.windows.place;
    const place = { ...user, query: area && queryFor(area, $).code, proven: !!area?.proven };
    if (statement.type === 'command' && 'target' in statement.command)
      for (let around = area; around; around = around.parent) around.proven = true;
    return statementCalls(statement, place, fixtures) ?? [];
  }
}
