import type { DocumentSymbol, SymbolKind } from 'vscode-languageserver/node';
import { depthsOf } from '../../formats/spec/formatting/depths';
import { headingOf } from '../../formats/spec/code/titles';
import type { Statement } from '../../formats/spec/tree';
import type { SpecFile } from '../project/spec-file';
import { rangeOf } from '../ranges';

/** The protocol's numbers for a method, a function, a namespace, a module, an object, an array, an event and a variable. */
const KINDS: Partial<Record<Statement['type'], SymbolKind>> = {
  scenario: 6,
  define: 12,
  visit: 3,
  query: 3,
  on: 2,
  as: 19,
  examples: 18,
  afterwards: 24,
  require: 13,
};

function labelOf(statement: Statement): Pick<DocumentSymbol, 'name' | 'detail'> {
  if (statement.type === 'scenario') return { name: statement.title, detail: 'scenario' };
  if (statement.type === 'require') return { name: statement.name, detail: statement.path };
  if (statement.type !== 'define') return { name: headingOf(statement).replace(/\s*:$/, '') };
  return { name: statement.name, detail: statement.parameters.map(({ text }) => text).join(' ') };
}

/** The blocks of a file, nested as the formatter would indent them. */
export function outlineOf(file: SpecFile): DocumentSymbol[] {
  const top: DocumentSymbol[] = [];
  const open: { depth: number; symbol: DocumentSymbol }[] = [];
  for (const [statement, depth] of depthsOf(file.statements)) {
    const { type, source } = statement;
    // A line with a mistake ends no block, so that the outline stays still while it is typed.
    while (source && (open.at(-1)?.depth ?? -1) >= depth) open.pop();
    const kind = source && KINDS[type];
    if (kind) {
      const range = rangeOf(statement, source.length);
      const symbol = {
        ...labelOf(statement),
        kind,
        range,
        selectionRange: { ...range },
        children: [],
      };
      (open.at(-1)?.symbol.children ?? top).push(symbol);
      open.push({ depth, symbol });
    }
    const { line } = (type === 'examples' && statement.rows.at(-1)?.[0]) || statement;
    for (const { symbol } of open)
      symbol.range.end = { line: line - 1, character: file.line(line).length };
  }
  return top;
}
