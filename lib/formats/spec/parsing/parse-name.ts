import { quote } from '../../../base/text/quote';
import { Mistake, type Call, type Reference } from '../tree';
import type { Tokens } from './tokens';

const NAME = /^\p{L}[\p{L}\p{M}\p{N}_-]*$/u;
/** In a value's place, each of these already means something. */
const TAKEN = /^(in|with|as|expecting|nothing|yes|no|env)$/i;
/** The words that can follow what a `remember` line keeps. */
export const AFTER_REMEMBERED = /^(as|between|after|before)$/i;

/** For a remembered value, a define's value or a column. */
export function checkValueName(name: Reference): Reference {
  const { text, column } = name;
  if (!NAME.test(text))
    throw new Mistake(
      column,
      `${quote(text)} cannot be a name. A name is one word that begins with a letter, such as firstName.`,
    );
  if (TAKEN.test(text))
    throw new Mistake(
      column,
      `${quote(text)} cannot be a name, since it has a meaning of its own in a line.`,
    );
  return name;
}

export function assertEachOnce(names: Reference[]): void {
  const twin = names.find(({ text }, at) => names.findIndex((other) => other.text === text) < at);
  if (twin) throw new Mistake(twin.column, `The name ${twin.text} is there twice.`);
}

/** One word without quotes. */
export function parseWord(tokens: Tokens, what: string): Reference {
  const { position } = tokens;
  if (!tokens.peek()) throw tokens.unexpected(`${what}, without quotes`);
  return { ...position, text: tokens.take(), quoted: false };
}

export function parseCallName(tokens: Tokens, what: string): Reference {
  const name = parseWord(tokens, what);
  if (/^[\p{L}_$][\p{L}\p{M}\p{N}_$-]*$/u.test(name.text)) return name;
  throw new Mistake(
    name.column,
    `Expected ${what}: one word, such as signIn, and then any values, with spaces between.`,
  );
}

export function parseCall(tokens: Tokens, isRemembered = false): Call {
  const name = parseCallName(tokens, 'the name of a define or a helper');
  const values: Reference[] = [];
  while (tokens.hasMore && !(isRemembered && AFTER_REMEMBERED.test(tokens.peek()))) {
    const isNumber = /^-?\d+(\.\d+)?$/.test(tokens.peek());
    values.push(isNumber ? parseWord(tokens, 'a number') : tokens.reference('a value'));
  }
  return { name, values };
}
