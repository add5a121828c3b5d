import { parseLeniently } from '../parsing/parse';
import type { Diagnostic, Statement } from '../tree';
import { depthsOf } from './depths';
import { tableLines } from './table-lines';

const INDENT = '  ';

interface Line {
  text: string;
  /** As it was written. */
  indent: number;
  end: string;
  /** A comment and a blank line have none of their own. */
  depth?: number;
}

/** The words of a line stay as they are, so only its nesting and a table's cells could change. */
const meaningOf = (statements: Statement[]): unknown[] =>
  statements.map((statement) => [
    statement.source,
    'body' in statement && meaningOf(statement.body),
    statement.type === 'examples' &&
      [statement.columns, ...statement.rows].map((row) =>
        row.map(({ text, quoted }) => [text, quoted]),
      ),
  ]);

function placedLines(source: string, statements: Statement[]): Line[] {
  const texts = source.split(/\r\n?|\n/);
  const ends = source.match(/\r\n?|\n/g) ?? [];
  const lines = texts.map((text, at): Line => ({
    text: text.trim(),
    indent: text.length - text.trimStart().length,
    end: ends[at] ?? ends.at(-1) ?? '\n',
  }));
  for (const [statement, depth] of depthsOf(statements)) {
    (lines[statement.line - 1] as Line).depth = depth;
    if (statement.type !== 'examples') continue;
    for (const [line, text] of tableLines(statement, texts))
      Object.assign(lines[line - 1] as Line, { text, depth: depth + 1 });
  }
  return lines;
}

/** A comment goes with the line below it, unless it was indented further, as the last of a block. */
function placeComments(lines: Line[]): void {
  let above: Line | undefined;
  let comments: Line[] = [];
  for (const line of [...lines, { text: '', indent: 0, end: '', depth: 0 }]) {
    const { text, indent, depth } = line;
    if (depth === undefined) {
      if (text) comments.push(line);
      continue;
    }
    for (const comment of comments)
      comment.depth = comment.indent > indent ? Math.max(above?.depth ?? 0, depth) : depth;
    [above, comments] = [line, []];
  }
}

function joined(lines: Line[]): string {
  let [text, gap] = ['', ''];
  let lastEnd = '';
  for (const { text: words, depth = 0, end } of lines) {
    if (words === '') gap = lastEnd;
    else [text, gap, lastEnd] = [text + gap + INDENT.repeat(depth) + words + end, '', end];
  }
  return text;
}

/**
 * Sets the indents, the blank lines and the tables of a .spec file, or gives its mistakes. The words of a line stay as
 * they are, since they are the title of its test.
 */
export function formatSpec(given: string): string | Diagnostic[] {
  const mark = given.startsWith('\uFEFF') ? '\uFEFF' : '';
  const source = given.slice(mark.length);
  const { statements, diagnostics } = parseLeniently(source);
  if (diagnostics.length > 0) return diagnostics;
  const lines = placedLines(source, statements);
  placeComments(lines);
  const formatted = joined(lines);
  if (formatted === source) return given;
  // Even indents cannot say all that uneven ones can, such as that a query has no line at all.
  const again = parseLeniently(formatted);
  const isSame =
    again.diagnostics.length === 0 &&
    JSON.stringify(meaningOf(again.statements)) === JSON.stringify(meaningOf(statements));
  return isSame ? mark + formatted : given;
}
