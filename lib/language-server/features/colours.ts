import { groupBy } from '../../base/group-by';
import type { Name } from '../names/names-in';
import type { SpecFile } from '../project/spec-file';
import { isSureName, wordsOf } from './words-of';

/** The protocol's names for what a piece of text is. */
export const TOKEN_TYPES = ['keyword', 'string', 'number', 'comment', 'function', 'variable'];

function typeOf({ is }: Name): string {
  if (is === 'define' || is === 'call') return 'function';
  return is.endsWith('path') ? 'string' : 'variable';
}

/** Semantic tokens, for editors that have no grammar for .spec files. Each is five numbers, counted from the one before. */
export function coloursOf(file: SpecFile): number[] {
  const byLine = groupBy(file.names.filter(isSureName), ({ line }) => line);
  const numbers: number[] = [];
  let last = { line: 1, column: 1 };
  for (const [index, text] of file.lines.entries()) {
    const names = byLine.get(index + 1) ?? [];
    const pieces = [
      ...wordsOf(text, index + 1, names),
      ...names.map((name) => ({
        ...name,
        is: typeOf(name),
        text: [name.text, ...name.keys].join('.'),
      })),
    ];
    for (const piece of pieces.sort((a, b) => a.column - b.column)) {
      const { line, column, is } = piece;
      const across = column - (line === last.line ? last.column : 1);
      numbers.push(line - last.line, across, piece.text.length, TOKEN_TYPES.indexOf(is), 0);
      last = piece;
    }
  }
  return numbers;
}
