import { spellOut } from './printable';
import { shorten } from './shorten';

const LONGEST_QUOTE = 200;
const INVISIBLE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}]|[^\S ]/gu;

/** Text for a message: quoted, shortened, and with invisible characters spelled out. */
export function quote(text: string): string {
  return JSON.stringify(shorten(text, LONGEST_QUOTE)).replace(INVISIBLE, spellOut);
}

export const describePattern = (pattern: string | { source: string; flags: string }): string =>
  typeof pattern === 'string' ? quote(pattern) : `/${pattern.source}/${pattern.flags}`;

/** Like `quote`, but spells out all that is not ASCII when `text` would look the same as `other`. */
export function quoteAgainst(text: string, other: string): string {
  const looksAlike = text !== other && text.normalize('NFKC') === other.normalize('NFKC');
  return looksAlike ? quote(text).replace(/[^ -~]/gu, spellOut) : quote(text);
}
