import { parseStatement } from '../../formats/spec/parsing/parse-statement';
import { Tokens } from '../../formats/spec/parsing/tokens';
import { Mistake } from '../../formats/spec/tree';
import { WORDS } from '../vocabulary';

// The parser itself is asked, by trying each word, so that completion needs no second grammar.

/** A word of no meaning. */
const nonsense = (length: number): string => 'Ǯ'.repeat(length);

/** What the parser makes of a line, or nothing if it stops at the word after `lead`. */
function readingOf(
  lead: string,
  word: string,
  rest: string,
  fixtures: Set<string>,
): string | undefined {
  const tokens = new Tokens(lead + word + rest, 1, lead.length - lead.trimStart().length, fixtures);
  try {
    return JSON.stringify(parseStatement(tokens));
  } catch (mistake) {
    if (!(mistake instanceof Mistake)) throw mistake;
    return mistake.column > lead.length + 1 ? `${mistake.column} ${mistake.message}` : undefined;
  }
}

/** The words of the language that can follow the start of a line. */
export function keywordsAfter(lead: string, fixtures: Set<string>): string[] {
  const asNames = new Map<string, string | undefined>();
  const isKeyword = (word: string, rest: string): boolean => {
    const reading = readingOf(lead, word, rest, fixtures);
    const [first = '', ...others] = word.split(' ');
    const blank = [nonsense(first.length), ...others].join(' ');
    if (reading && !asNames.has(blank + rest))
      asNames.set(blank + rest, readingOf(lead, blank, rest, fixtures));
    // Where any name would do, the word is only a name too.
    return (
      !!reading && reading !== asNames.get(blank + rest)?.replaceAll(nonsense(first.length), first)
    );
  };
  const isPhrase = (word: string): boolean => word.includes(' ');
  return WORDS.filter(
    (word) => (!isPhrase(word) || /^\s*remember\s/i.test(lead)) && isKeyword(word, " 'x'"),
  );
}

/** Whether a value's name, or a fixture's key, can follow the start of a line. */
export const takesValue = (lead: string, fixtures: Set<string>): boolean =>
  [" 'x'", ' as x'].some((rest) => readingOf(lead, `${nonsense(3)}.x`, rest, fixtures)) &&
  !/\sas\s+$/i.test(lead);
