import { UsageError } from '../usage-error';
import { displayPath } from './display-path';

/** Something wrong in a user's file, with as much of its place as is known. */
export interface FileMistake {
  /** A full path. */
  file?: string;
  line?: number;
  column?: number;
  message: string;
  /** The text of that line, to show with a caret under the column. */
  sourceLine?: string;
  /** What to do about it. */
  advice?: string;
}

const WIDEST = 100;

function withCaret(sourceLine: string, column: number): string[] {
  const start = Math.max(0, column - WIDEST);
  // Control characters could garble the terminal, or move the caret.
  const shown = sourceLine.slice(start, column + WIDEST).replace(/[^\P{Cc}\t]/gu, '�');
  const lead = Array.from(shown.slice(0, column - 1 - start), (letter) =>
    letter === '\t' ? letter : ' ',
  );
  return [`  ${shown.trimEnd()}`, `  ${lead.join('')}^`];
}

/** `file:line:column: message`, then the line with a caret under the place. */
export function describeMistake(
  { file, line, column, message, sourceLine, advice }: FileMistake,
  display = displayPath,
): string {
  const place = file && [display(file), line, column].filter((part) => part !== undefined);
  return [
    place ? `${place.join(':')}: ${message}` : message,
    ...(sourceLine === undefined ? [] : withCaret(sourceLine, column ?? 1)),
    ...(advice ? [advice] : []),
  ].join('\n');
}

/** Mistakes as data, for programs, and as a message, for people. Each is listed once. */
export class FileMistakes extends UsageError {
  readonly mistakes: FileMistake[];

  constructor(mistakes: FileMistake[], display = displayPath) {
    const byText = new Map(mistakes.map((one) => [describeMistake(one, display), one]));
    super([...byText.keys()].join('\n'));
    this.mistakes = [...byText.values()];
  }
}
