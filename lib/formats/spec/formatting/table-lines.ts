import type { Reference, StatementOf } from '../tree';
import { quoted } from '../write-target';

const BAR = /(?<!\\)\|/;
const WIDE =
  /\p{Emoji_Presentation}|\uFE0F|[\p{sc=Han}\p{sc=Hangul}\u3000-\u30FF\uFF01-\uFF60\uFFE0-\uFFE6]/u;

let segmenter: Intl.Segmenter | undefined;

/** In the columns of a fixed-width font. */
function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  const letters = Array.from((segmenter ??= new Intl.Segmenter()).segment(text));
  return letters.reduce((width, { segment }) => width + (WIDE.test(segment) ? 2 : 1), 0);
}

/** A cell that was pasted from a spreadsheet, as it is written between bars. */
function written({ text, quoted: isText }: Reference): string {
  const needsQuotes = isText && (text !== text.trim() || /^('|env\.|:?-+:?$)|\n/.test(text));
  return (needsQuotes ? quoted(text) : text).replaceAll('|', '\\|');
}

function cellsOf(row: Reference[], text: string): { cells: string[]; comment: string } {
  const pieces = text.split(BAR).slice(1);
  return {
    cells: pieces.slice(0, row.length).map((cell) => cell.trim()),
    comment: pieces.slice(row.length).join('|').trim(),
  };
}

/** The rows of a table with their bars in line, and no indent, by the number of each one's line. */
export function tableLines(
  { columns, rows }: StatementOf<'examples'>,
  lines: string[],
): Map<number, string> {
  const lineOf = (row: Reference[] | undefined): number => row?.[0]?.line ?? 0;
  const isBarred = /^\s*\|/.test(lines[lineOf(columns) - 1] ?? '');
  const table = [columns, ...rows].map((row) => ({
    line: lineOf(row),
    ...(isBarred
      ? cellsOf(row, lines[lineOf(row) - 1] ?? '')
      : { cells: row.map(written), comment: '' }),
  }));
  const widths = columns.map((_, at) =>
    table.reduce((widest, { cells }) => Math.max(widest, widthOf(cells[at] ?? '')), 0),
  );
  // Markdown's rule is the only other line that can lie between the first two rows.
  for (let line = lineOf(columns) + 1; line < lineOf(rows[0]); line++) {
    if (!/^\s*\|/.test(lines[line - 1] ?? '')) continue;
    for (const [at, width] of widths.entries()) widths[at] = Math.max(width, 2);
    table.push({ line, cells: widths.map((width) => '-'.repeat(width)), comment: '' });
  }
  return new Map(
    table.map(({ line, cells, comment }) => {
      const padded = cells.map((cell, at) => cell + ' '.repeat((widths[at] ?? 0) - widthOf(cell)));
      return [line, `| ${padded.join(' | ')} | ${comment}`.trimEnd()];
    }),
  );
}
