import type { Position } from '../../formats/spec/tree';
import { lengthOf, type Name } from '../names/names-in';
import { spellingOf } from '../vocabulary';

/** A piece of a line that is no name. */
export interface Word extends Position {
  text: string;
  is: 'keyword' | 'string' | 'number' | 'comment';
}

/** After these, the rest of the line is the writer's own text. */
const WITH_FREE_TEXT =
  /^(\s*)(visit|query|as|tags?|on|except\s+on|use|require)(\s+)(?!.*\s\+\s)(.*?)(?=:?\s+(?:--|\/\/)|:?\s*$)/i;
const TOKEN = /(?<![^\s'])(?:--|\/\/).*|'(?:\\.|[^'\\])*'?|[^\s':]+/g;

/** The keywords, texts, numbers and comment of one line, which may be half written. `names` are those of that line. */
export function wordsOf(text: string, line: number, names: Name[]): Word[] {
  const words: Word[] = [];
  const add = (is: Word['is'], index: number, piece: string): void => {
    const isName = names.some(
      (name) => name.column <= index + piece.length && index < name.column - 1 + lengthOf(name),
    );
    if (piece && !isName) words.push({ is, text: piece, line, column: index + 1 });
  };
  if (/^\s*\|/.test(text)) return [];
  const [head = '', indent = '', opener = '', gap = '', subject = ''] =
    WITH_FREE_TEXT.exec(text) ?? [];
  add('keyword', indent.length, opener);
  add('string', indent.length + opener.length + gap.length, subject);
  for (const { 0: piece, index } of text.slice(head.length).matchAll(TOKEN)) {
    const at = head.length + index;
    if (/^(--|\/\/)/.test(piece)) add('comment', at, piece);
    else if (piece.startsWith("'")) add('string', at, piece);
    else if (/^[<>-]?\d/.test(piece)) add('number', at, piece);
    else if (
      spellingOf(piece) ??
      spellingOf(piece.replace(/s$/i, '')) ??
      spellingOf(piece.replace(/es$/i, ''))
    )
      add('keyword', at, piece);
  }
  return words;
}

/** A word that may be a value counts as a name only where it stands for one. */
export const isSureName = ({ is }: Name): boolean => is !== 'value or word';
