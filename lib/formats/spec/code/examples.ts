import { literal } from '../../../base/text/literal';
import { namesPassword } from '../../../base/text/names-password';
import { normalizeSpace } from '../../../base/text/normalize-space';
import type { Compilation, Source } from '../compilation';
import type { Reference, StatementOf } from '../tree';
import { warnAt } from '../warn-at';
import { indented, type GeneratedLine } from './lines';
import type { Values } from './values';

const LONGEST_CELL_IN_TITLE = 40;

function shortened(text: string): string {
  const letters = [...normalizeSpace(text)];
  return letters.length > LONGEST_CELL_IN_TITLE
    ? `${letters.slice(0, LONGEST_CELL_IN_TITLE).join('')}…`
    : letters.join('');
}

/** A test's title is never masked, so a column of passwords is left out of it. Rows that would share one are numbered. */
function titlesFor(title: string, { columns, rows }: StatementOf<'examples'>): string[] {
  const describe = (row: Reference[]): string =>
    columns
      .flatMap(({ text: name }, at) =>
        namesPassword(name) ? [] : `${name}: ${shortened(row[at]?.text ?? '')}`.trim(),
      )
      .join(', ');
  const all = rows.map(describe);
  const isShared = (words: string): boolean => all.indexOf(words) !== all.lastIndexOf(words);
  return all.map(
    (words, at) =>
      `${title} (${words && !isShared(words) ? words : [`row ${at + 1}`, words || []].flat().join(', ')})`,
  );
}

/** The table of one scenario, or of one test in a document. */
export class Examples {
  /** Makes the columns known as values. */
  constructor(
    private readonly table: StatementOf<'examples'>,
    private readonly source: Source,
    private readonly values: Values,
    private readonly compilation: Compilation,
  ) {
    for (const column of table.columns) {
      compilation.at(source, column, () => values.assertFree(column));
      values.remembered.names.set(column.text, { key: column.text, isFromStart: true });
    }
  }

  /** Repeats a test's code for each row. That code has `example.title`, and gives `example.values()` to its memory. */
  around(title: string, test: GeneratedLine[], indents = true): GeneratedLine[] {
    const { table, source, values } = this;
    const { columns, rows } = table;
    if (!columns.some(({ text }) => values.remembered.read.has(text)))
      warnAt(
        source.placeOf(table),
        'no line uses a column of this table, so each row is the same test. Write its name without quotes.',
      );
    const titles = titlesFor(title, table);
    const entries = rows.map((row, index) => {
      const cells: string[] = [];
      for (const [at, cell] of row.entries())
        this.compilation.at(source, cell, () =>
          cells.push(`${literal(columns[at]?.text ?? '')}: ${values.code(cell)}`),
        );
      return {
        code: `{ title: ${literal(titles[index] ?? title)}, values: () => ({ ${cells.join(', ')} }) },`,
        from: row[0] && source.placeOf(row[0]),
      };
    });
    return [
      { code: 'for (const example of [' },
      ...indented(entries),
      { code: ']) {' },
      ...indented(test, Number(indents)),
      { code: '}' },
    ];
  }
}
