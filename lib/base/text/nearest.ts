import { distance } from 'fastest-levenshtein';

/** The known word that `word` is most likely a slip for, if any is close. */
export function nearest(word: string, known: readonly string[]): string | undefined {
  const given = word.toLowerCase().slice(0, 200);
  let best: string | undefined;
  let bestDistance = Math.max(2, Math.floor(given.length / 2)) + 1;
  for (const candidate of known) {
    const lower = candidate.toLowerCase();
    const edits = distance(given, lower);
    const abbreviates = given.length > 2 && (lower.startsWith(given) || given.startsWith(lower));
    const score = abbreviates ? Math.min(edits, 2.5) : edits;
    if (score < bestDistance) [best, bestDistance] = [candidate, score];
  }
  return best;
}

/** A sentence to append to a message: ` Did you mean "x"?`, or nothing. */
export function didYouMean(word: string, known: readonly string[]): string {
  const guess = nearest(word, known);
  return guess === undefined ? '' : ` Did you mean "${guess}"?`;
}

/** As `didYouMean`, and where no word is close, a sentence that lists the first `most`. */
export const guessOrList = (word: string, known: readonly string[], most = Infinity): string =>
  didYouMean(word, known) ||
  (known.length > 0 ? ` It has: ${known.slice(0, most).join(', ')}.` : '');
