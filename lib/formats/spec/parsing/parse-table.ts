import { countOf } from '../../../base/text/count-of';
import { Mistake, type Diagnostic, type Reference, type StatementOf } from '../tree';
import { assertEachOnce, checkValueName } from './parse-name';
import { Tokens } from './tokens';

const IS_BLANK = /^\s*$/;
const IS_COMMENT = /^\s*(--|\/\/)/;
const IS_BARRED = /^\s*\|/;
/** The line under the heading of a Markdown table. */
const IS_RULE = /^\s*\|(\s*:?-+:?\s*\|)+\s*$/;

const indentOf = (text: string): number => text.length - text.trimStart().length;

/** A cell is its text. Single quotes round the whole keep its spaces. */
function cellAt(written: string, line: number, start: number): Reference {
  const text = written.trim();
  const position = { line, column: start + indentOf(written) + 1 };
  if (/^'(\\.|[^'\\])*'$/.test(text))
    return { ...new Tokens(text, line, 0).reference('', false), ...position };
  return { ...position, text, quoted: !/^env\.[A-Z_][A-Z_\d]*$/.test(text) };
}

function barredCells(text: string, line: number): Reference[] {
  const [, ...bars] = Array.from(text.matchAll(/(?<!\\)\|/g), ({ index }) => index);
  let start = text.indexOf('|') + 1;
  const cells: Reference[] = [];
  for (const bar of bars) {
    cells.push(cellAt(text.slice(start, bar).replaceAll('\\|', '|'), line, start));
    start = bar + 1;
  }
  const rest = text.slice(start);
  if (IS_BLANK.test(rest) || IS_COMMENT.test(rest)) return cells;
  throw new Mistake(text.trimEnd().length + 1, 'Expected a | at the end of this row.');
}

/** Cells as a spreadsheet puts them on the clipboard. An editor may have indented the first row, or them all. */
function tabbedCells(
  text: string,
  line: number,
  width: number | undefined,
  quotesAll: boolean,
): Reference[] {
  const written = text.split('\t');
  let start = 0;
  const cells = written.map((cell) => {
    const at = start;
    start += cell.length + 1;
    const trimmed = cell.trim();
    if (/^"([^"]|"")*$/.test(trimmed))
      throw new Mistake(
        at + indentOf(cell) + 1,
        "This cell goes on in another line. Write it in single quotes, with \\n for the line's end.",
      );
    const isWrapped =
      /^"([^"]|"")*"$/.test(trimmed) && (quotesAll || trimmed.slice(1, -1).includes('""'));
    const read = cellAt(cell, line, at);
    return isWrapped ? { ...read, text: trimmed.slice(1, -1).replaceAll('""', '"') } : read;
  });
  const isSpare = (index: number): boolean =>
    cells.length > (width ?? 1) && written.at(index)?.trim() === '';
  while (isSpare(0)) [cells, written].forEach((list) => list.shift());
  while (isSpare(-1)) [cells, written].forEach((list) => list.pop());
  return cells;
}

/**
 * Reads the table that begins at `lines[from]` into an `examples` statement, and gives the index of the line after it.
 * `isStatement` helps to tell where a pasted table ends.
 */
export function parseTable(
  examples: StatementOf<'examples'>,
  lines: string[],
  from: number,
  isStatement: (text: string) => boolean,
  report: (diagnostic: Diagnostic) => void,
): number {
  let heading: string | undefined;
  let [index, rowsSeen] = [from, 0];
  // A spreadsheet's rows are pasted with no indent, or with one that an editor has given them.
  const isPastedRow = (text: string): boolean => {
    const [indent, hasCells] = [indentOf(text), text.replace(/^ */, '').includes('\t')];
    if (indent >= examples.column && !/^\t/.test(text)) return true;
    if (examples.columns.length > 1 || hasCells)
      return hasCells && (indent === 0 || !isStatement(text));
    return indent === 0 && !isStatement(text);
  };
  for (; index < lines.length; index++) {
    const [text = '', line] = [lines[index], index + 1];
    const isBarred = IS_BARRED.test(heading ?? text);
    if (IS_BLANK.test(text) || (IS_COMMENT.test(text) && (isBarred || !text.trim().includes('\t'))))
      continue;
    if (isBarred ? !IS_BARRED.test(text) : !isPastedRow(text)) break;
    heading ??= text;
    if (rowsSeen === 1 && IS_RULE.test(text) && text.includes('--')) continue;
    try {
      const width = rowsSeen++ === 0 ? undefined : examples.columns.length;
      const cells = isBarred
        ? barredCells(text, line)
        : tabbedCells(text, line, width, /^\s*"/.test(heading));
      if (width === undefined) assertEachOnce((examples.columns = cells.map(checkValueName)));
      else if (cells.length === width) examples.rows.push(cells);
      else if (width > 0)
        throw new Mistake(
          indentOf(text) + 1,
          `This row has ${countOf(cells.length, 'cell')}, and the first has ${width}.`,
        );
    } catch (mistake) {
      if (!(mistake instanceof Mistake)) throw mistake;
      report({ line, column: mistake.column, message: mistake.message });
    }
  }
  if (rowsSeen < 2) {
    const message =
      'Expected a table under this line: a row of names, and then a row for each test.';
    report({ line: examples.line, column: examples.column, message });
  }
  return index;
}
