import { displayPath } from './display-path';
import type { SourcePlace } from '../stack';

const WIDEST = 100;

/** `file:line:column: message`, then the line with a caret under the place. */
export function codeFrame(
  place: SourcePlace,
  message: string,
  sourceLine: string | undefined,
): string {
  const heading = `${displayPath(place.file)}:${place.line}:${place.column}: ${message}`;
  if (sourceLine === undefined) return heading;
  const start = Math.max(0, place.column - WIDEST);
  // Control characters could garble the terminal, or move the caret.
  const shown = sourceLine.slice(start, place.column + WIDEST).replace(/[^\P{Cc}\t]/gu, '�');
  const lead = Array.from(shown.slice(0, place.column - 1 - start), (letter) =>
    letter === '\t' ? letter : ' ',
  );
  return `${heading}\n  ${shown.trimEnd()}\n  ${lead.join('')}^`;
}
