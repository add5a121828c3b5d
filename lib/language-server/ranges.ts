import type { Position, Range } from 'vscode-languageserver/node';
import type { Position as Place } from '../formats/spec/tree';

// The parser counts UTF-16 units, as the protocol does, but from 1.

export const rangeOf = ({ line, column }: Place, length: number): Range => ({
  start: { line: line - 1, character: column - 1 },
  end: { line: line - 1, character: column - 1 + length },
});

export const placeOf = ({ line, character }: Position): Place => ({
  line: line + 1,
  column: character + 1,
});

/** The text in quotes, or the word, that begins at a column. */
export const tokenAt = (text: string, column: number): string =>
  /^('(\\.|[^'\\])*'?|"[^"]*"|[‘“„][^’”“]*[’”“]|\S+?(?=:?(\s|$))|\s+)/.exec(
    text.slice(column - 1),
  )?.[0] ?? '';
