import { messageOf } from '../base/message-of';
import { readText } from '../base/files/read-text';
import { FileMistakes } from '../base/files/mistakes';
import { parseExactJson } from './long-numbers';

/** Node does not give a position for every mistake, but this finds one: where a prefix first fails. */
function positionOfMistake(text: string): number {
  const failsBeforeEnd = (length: number): boolean => {
    try {
      JSON.parse(text.slice(0, length));
      return false;
    } catch (error) {
      const position = /at position (\d+)/.exec(messageOf(error))?.[1];
      return position ? Number(position) < length : !messageOf(error).includes('end of JSON');
    }
  };
  let [low, high] = [0, text.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (failsBeforeEnd(middle + 1)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Reads a user's JSON file, however it was saved. A mistake names its line. */
export function readJson(file: string, { keepsDigits = false } = {}): unknown {
  const original = readText(file);
  // Pasted indents are often non-breaking spaces. No JSON string spans lines, so these are in none.
  const text = original.replace(/^[^\S\n]+/gm, (indent) => indent.replace(/[^\t]/g, ' '));
  try {
    const data: unknown = JSON.parse(text);
    return keepsDigits ? parseExactJson(text) : data;
  } catch (error) {
    const position = positionOfMistake(text);
    const before = text.slice(0, position).split('\n');
    const place = { file, line: before.length, column: (before.at(-1)?.length ?? 0) + 1 };
    const cause = /[“”‘’]/.test(text.charAt(position))
      ? 'JSON needs straight double quotes, not curly ones'
      : messageOf(error).replace(/( in JSON)? at position.*|, (\.\.\.)?".*/s, '');
    const sourceLine = text.split('\n')[place.line - 1];
    throw new FileMistakes([
      { ...place, message: `This is not valid JSON: ${cause}.`, sourceLine },
    ]);
  }
}
