import type { Tokens } from './tokens';
import { Mistake } from './tree';

const NOUNS = { visit: 'an address', query: 'a CSS selector', as: "a user's name" };

/** The colon that ends a header: the first that only a comment follows, outside quotes. */
function findColon(text: string, from: number, tracksQuotes: boolean): number {
  const ending = /\s*$|\s+(--|\/\/)/y;
  let openQuote = '';
  for (let index = from; index < text.length; index++) {
    const character = text.charAt(index);
    if (tracksQuotes && character === '\\') index++;
    else if (openQuote) openQuote = character === openQuote ? '' : openQuote;
    else if (tracksQuotes && (character === '"' || character === "'")) openQuote = character;
    else if (character === ':') {
      ending.lastIndex = index + 1;
      if (ending.test(text)) return index;
    }
  }
  return openQuote ? findColon(text, from, false) : -1;
}

/** Reads what lies between `visit`, `query` or `as` and the colon. */
export function parseHeader(keyword: keyof typeof NOUNS, tokens: Tokens): string {
  const { text, column } = tokens;
  const colon = findColon(text, column - 1, keyword === 'query');
  if (colon < 0) {
    if (tokens.atEnd) throw tokens.unexpected(`${NOUNS[keyword]} and a colon`);
    throw new Mistake(
      text.trimEnd().length + 1,
      `Expected a colon at the end of this ${keyword} line.`,
    );
  }
  const written = text.slice(column - 1, colon).trim();
  if (/^[‘’“”]/.test(written))
    throw new Mistake(
      column,
      `Curly quotes do not belong here: write ${NOUNS[keyword]} without quotes.`,
    );
  const subject = /^(['"]).*\1$/s.test(written) ? written.slice(1, -1).trim() : written;
  if (subject === '') throw new Mistake(column, `Expected ${NOUNS[keyword]} before the colon.`);
  tokens.end = colon + 1;
  return subject;
}

export const toAddress = (written: string): string =>
  /^(\/|[a-z][a-z\d+.-]*:\/\/|(about|data):)/i.test(written) ? written : `http://${written}`;
