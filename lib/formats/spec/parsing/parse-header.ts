import type { Tokens } from './tokens';
import { Mistake, type Content } from '../tree';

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

/** Gives the words between a header's keyword and its colon. `noun` says what those are. */
export function beforeColon(
  keyword: string,
  noun: string,
  tokens: Tokens,
  tracksQuotes = true,
): Tokens {
  const { text, column } = tokens;
  const colon = findColon(text, column - 1, tracksQuotes);
  if (colon < 0) {
    if (tokens.atEnd) throw tokens.unexpected(`${noun} and a colon`);
    throw new Mistake(
      text.trimEnd().length + 1,
      `Expected a colon at the end of this ${keyword} line.`,
    );
  }
  tokens.end = colon + 1;
  return tokens.upTo(colon);
}

/** Reads what lies between `visit`, `query` or `as` and the colon. */
export function parseHeader(keyword: keyof typeof NOUNS, tokens: Tokens): string {
  const { text, column } = beforeColon(keyword, NOUNS[keyword], tokens, keyword === 'query');
  const written = text.slice(column - 1).trim();
  if (/^[‘’“”]/.test(written))
    throw new Mistake(
      column,
      `Curly quotes do not belong here: write ${NOUNS[keyword]} without quotes.`,
    );
  const subject = /^(['"]).*\1$/s.test(written) ? written.slice(1, -1).trim() : written;
  if (subject === '') throw new Mistake(column, `Expected ${NOUNS[keyword]} before the colon.`);
  return subject;
}

export const toAddress = (written: string): string =>
  /^(\/|[a-z][a-z\d+.-]*:\/\/|(about|data):)/i.test(written) ? written : `http://${written}`;

/** It begins with text in quotes or with a name, and a `+` follows. In any other address a `+` is itself. */
const JOINED_ADDRESS = /^('(\\.|[^'\\])*'|[\p{L}_$][\p{L}\p{M}\p{N}_$.-]*)\s+\+\s/u;

export function parseVisit(tokens: Tokens): Content {
  const { column, text } = tokens;
  if (JOINED_ADDRESS.test(text.slice(column - 1))) {
    const words = beforeColon('visit', NOUNS.visit, tokens);
    const value = words.reference('the address');
    words.finish();
    return { type: 'visit', address: '', value };
  }
  const address = toAddress(parseHeader('visit', tokens));
  if (!address.startsWith('/') && !URL.canParse(address))
    throw new Mistake(column, 'This is not a valid address.');
  return { type: 'visit', address };
}
