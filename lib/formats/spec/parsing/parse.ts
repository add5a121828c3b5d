import { checkNesting } from './check-nesting';
import { parseStatement } from './parse-statement';
import { parseTable } from './parse-table';
import { Tokens } from './tokens';
import { Mistake, type Diagnostic, type Parsed, type Statement } from '../tree';

export const DEEPEST_NESTING = 200;

/** These end a `query` that governs the lines level with it. */
const ENDS_FLAT_QUERY = /^(query|as|visit|follow|use|define|scenario|examples|afterwards)$/;

/** A block whose lines are still being read. */
interface Block {
  header: Statement & { body: Statement[] };
  indent: string;
  /** Whether it governs the lines level with it. Unknown until the next statement. */
  flat?: boolean;
}

/** Places statements in the blocks that their indents put them in. */
class Nester {
  readonly statements: Statement[] = [];
  private readonly open: Block[] = [];

  constructor(private readonly report: (diagnostic: Diagnostic) => void) {}

  /** Returns false if the nesting is too deep to go on. */
  add(statement: Statement | undefined, indent: string, line: number): boolean {
    const isHeader = ENDS_FLAT_QUERY.test(statement?.type ?? '');
    for (let block = this.open.at(-1); block; block = this.open.at(-1)) {
      if (!indent.startsWith(block.indent) && !block.indent.startsWith(indent)) {
        const message =
          `Tabs and spaces are mixed here and on line ${block.header.line}, so it is not clear ` +
          'which line is indented further. Indent both in the same way.';
        this.report({ line, column: 1, message });
        break;
      }
      const isDeeper = indent.length > block.indent.length;
      block.flat ??= !isDeeper && block.header.type === 'query';
      if (isDeeper || (block.flat && indent === block.indent && !isHeader)) break;
      this.close();
    }
    const parent = this.open.at(-1)?.header;
    // A line with a mistake in it still shows that its block is not empty.
    (parent?.body ?? this.statements).push(
      statement ?? { type: 'visit', address: '', source: '', line, column: indent.length + 1 },
    );
    if (statement && 'body' in statement) this.open.push({ header: statement, indent });
    return this.open.length <= DEEPEST_NESTING;
  }

  finish(): void {
    while (this.open.length > 0) this.close();
  }

  private close(): void {
    const { header } = this.open.pop() as Block;
    if (header.type === 'query' || header.body.length > 0) return;
    this.report({
      line: header.line,
      column: header.column,
      message: `Nothing is indented under this line. Indent what ${header.type === 'as' ? `${header.user} does` : 'belongs to it'}.`,
    });
  }
}

function isStatement(text: string): boolean {
  try {
    return !!parseStatement(new Tokens(text, 1, text.length - text.trimStart().length));
  } catch {
    return false;
  }
}

/** As `parseSpec`, but with the tree in spite of mistakes. In it, a line that has one is a statement with no `source`. */
export function parseLeniently(
  source: string,
  fixtures = new Set<string>(),
): { statements: Statement[]; diagnostics: Diagnostic[] } {
  const diagnostics: Diagnostic[] = [];
  const report = (diagnostic: Diagnostic): void => void diagnostics.push(diagnostic);
  const nester = new Nester(report);
  const lines = source.split(/\r\n?|\n/);
  for (let index = 0; index < lines.length;) {
    const [text = '', line] = [lines[index], ++index];
    const start = text.length - text.trimStart().length;
    const tokens = new Tokens(text, line, start, fixtures);
    if (tokens.atEnd) continue;
    let statement: Statement | undefined;
    try {
      const content = parseStatement(tokens);
      const source = text.slice(start, tokens.end);
      statement = Object.assign(content, { line, column: start + 1, source });
    } catch (mistake) {
      if (!(mistake instanceof Mistake)) throw mistake;
      diagnostics.push({ line, column: mistake.column, message: mistake.message });
    }
    if (statement?.type === 'require') fixtures.add(statement.name);
    if (statement?.type === 'examples')
      index = parseTable(statement, lines, index, isStatement, report);
    // Any kind of space counts as one, and a byte-order mark as none.
    const indent = text.slice(0, start).replaceAll('\ufeff', '').replace(/[^\t]/g, ' ');
    if (nester.add(statement, indent, line)) continue;
    const message = `The nesting here is over ${DEEPEST_NESTING} levels deep.`;
    report({ line, column: start + 1, message });
    return { statements: nester.statements, diagnostics };
  }
  nester.finish();
  // The lines under one with a mistake are not where they were meant to be.
  if (diagnostics.length === 0) diagnostics.push(...checkNesting(nester.statements));
  return {
    statements: nester.statements,
    diagnostics: diagnostics.sort((a, b) => a.line - b.line),
  };
}

/**
 * The syntax tree of a .spec file, or every mistake in it. Never throws. `fixtures` has the names that have been
 * required before it, and gets its own.
 */
export function parseSpec(source: string, fixtures = new Set<string>()): Parsed {
  const { statements, diagnostics } = parseLeniently(source, fixtures);
  if (diagnostics.length > 0) return { diagnostics };
  if (statements.length > 0) return { statements };
  return {
    diagnostics: [
      { line: 1, column: 1, message: 'This file has no statements. Start with a visit line.' },
    ],
  };
}
