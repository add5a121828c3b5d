import { Examples } from '../spec/code/examples';
import { Names } from '../spec/code/names';
import { Script, skipElsewhere } from '../spec/code/script';
import { Users } from '../spec/code/users';
import { Remembered } from '../spec/code/remembered';
import { Values } from '../spec/code/values';
import { startOf } from '../spec/code/standing';
import type { Compilation } from '../spec/compilation';
import { Fixtures } from '../spec/fixtures';
import { flattened } from '../spec/tree';
import type { Line, Piece } from './piece';
import type { ParsedBlock } from './parse-blocks';

/** The variable, in each test, of the function that gives a user by name. */
export const USERS = '__userNamed';
const MEMORY = '__memory';

/** The .spec blocks of one test, with its set-up. They share fixtures, users, windows and what they remember. */
export class SpecBlocks {
  examples: Examples | undefined;
  private readonly cleanUps: Line[] = [];
  private readonly values: Values;
  private readonly users: Users;
  private readonly script: Script;
  private declared: string[] = [];
  private known = new Set<string>();

  constructor(
    private readonly compilation: Compilation,
    blocks: ParsedBlock[],
  ) {
    const names = new Names();
    const from = (wanted: string, fallback: string): string => {
      let variable: string;
      do variable = names.from(wanted, fallback);
      while (this.known.has(variable));
      this.declared.push(variable);
      return variable;
    };
    const fixtures = new Fixtures(
      compilation.file,
      compilation.surroundings.loadFixture,
      new Set(),
    );
    this.values = new Values(fixtures, new Remembered(MEMORY));
    this.users = new Users({ from }, USERS);
    this.script = new Script(compilation, this.users, 'document');
    for (const { statements, source } of blocks) {
      for (const table of statements.filter((one) => one.type === 'examples')) {
        if (this.examples)
          compilation.report({
            ...source.placeOf(table),
            message: 'This test has examples already. Put all the rows in one table.',
          });
        else this.examples = new Examples(table, source, this.values, compilation);
      }
    }
  }

  get tags(): string[] {
    return this.script.tags;
  }

  /** What goes above the blocks, once they have all been written. `own` are those under the test's own heading. */
  head(own: ParsedBlock[] | undefined): Line[] {
    const memory = `const ${MEMORY} = feature.memory()${this.examples ? '.with(example.values())' : ''};`;
    return [
      ...skipElsewhere(own?.flatMap(({ statements }) => statements) ?? []),
      ...(this.values.remembered.isUsed ? [{ code: memory }] : []),
      ...this.cleanUps,
    ];
  }

  /** `known` are the variables of the blocks before it. */
  pieceFor({ statements, source }: ParsedBlock, known: Set<string>): Piece {
    const { compilation, values, users } = this;
    values.fixtures.placeOf = source.placeOf;
    for (const statement of flattened(statements))
      if (statement.type === 'require') values.fixtures.allNames.add(statement.name);
    [this.declared, this.known] = [[], known];
    const at = startOf(source, values, users.own, compilation);
    const { cleanUps, lines } = this.script.write(
      statements.filter(({ type }) => type !== 'afterwards'),
      at,
    );
    // An earlier block may fail before this one's variables are there, so these look their users up as they run.
    for (const statement of statements.filter((one) => one.type === 'afterwards')) {
      const own = new Users(new Names(), USERS);
      compilation.at(source, statement, () => {
        const [opening, ...rest] = new Script(compilation, own, 'document').afterwards(statement, {
          ...at,
          user: own.own,
        });
        this.cleanUps.unshift(opening as Line, ...own.declarations, ...rest);
      });
    }
    return {
      lines: [...users.declarations.splice(0), ...cleanUps, ...lines],
      names: this.declared,
    };
  }
}
