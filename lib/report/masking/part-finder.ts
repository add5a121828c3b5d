export type Place = [from: number, to: number];

/** The shortest text that can be looked for. A hash covers this many characters. */
export const SHORTEST_FOUND = 4;
const [SHIFT, HASHES] = [4, 2 ** 16];
const LONG_PART = 8;
const SHORTEST_PART = 6;
/** A longer run of letters is no word that a page has by chance. */
const LONGEST_WORD = 12;
const IS_WORD = /^[^\p{L}\p{N}]*(\p{L}\p{Ll}*)?[^\p{L}\p{N}]*$/u;

const nextHash = (hash: number, code: number): number => ((hash << SHIFT) ^ code) & (HASHES - 1);
const isInWord = (character = ''): boolean => /[\p{L}\p{N}]/u.test(character);

/** Whether the piece of a secret that begins at `offset`, and stands in `text` at this place, gives too much of it away. */
function tells(secret: string, offset: number, text: string, [from, to]: Place): boolean {
  const length = to - from;
  if (length === secret.length) return true;
  const [isStart, isEnd] = [offset === 0, offset + length === secret.length];
  // Whoever shortened the text did not know of the secret.
  if ((isStart && text[to] === '…') || (isEnd && text[from - 1] === '…')) return true;
  const isLong = length >= Math.max(SHORTEST_PART, Math.min(LONG_PART, secret.length - 2));
  // A page may log what has been typed so far.
  const isTyped = isStart && !isInWord(text[from - 1]) && !isInWord(text[to]);
  if (!isLong && !isTyped) return false;
  const match = IS_WORD.exec(text.slice(from, to));
  if (!match) return true;
  const word = match[1] ?? '';
  // Every sign-in page has this one, and a mask in its place would only tell what the secret is.
  if ('password'.includes(word.toLowerCase())) return false;
  return isLong && (word.length > LONGEST_WORD || word.length * 3 >= secret.length * 2);
}

/** Finds secrets and their telling parts, in one pass over a text however many there are. */
export class PartFinder {
  /** By hash: the latest entry, counted from 1. An entry is a place in a secret, and names the one before it with that hash. */
  private readonly latest = new Int32Array(HASHES);
  private readonly earlier = [0];
  private readonly secrets = [''];
  private readonly offsets = [0];

  add(secret: string): void {
    for (let index = 0, hash = 0; index < secret.length; index++) {
      hash = nextHash(hash, secret.charCodeAt(index));
      if (index < SHORTEST_FOUND - 1) continue;
      this.secrets.push(secret);
      this.offsets.push(index + 1 - SHORTEST_FOUND);
      this.latest[hash] = this.earlier.push(this.latest[hash] as number) - 1;
    }
  }

  find(text: string): Place[] {
    const { latest, earlier, secrets, offsets } = this;
    const places: Place[] = [];
    for (let index = 0, hash = 0; index < text.length; index++) {
      hash = nextHash(hash, text.charCodeAt(index));
      const from = index + 1 - SHORTEST_FOUND;
      for (
        let entry = latest[hash] as number;
        entry > 0 && from >= 0;
        entry = earlier[entry] as number
      ) {
        const [secret, offset] = [secrets[entry] as string, offsets[entry] as number];
        // A match that began earlier has been measured.
        if (text.charCodeAt(from - 1) === secret.charCodeAt(offset - 1)) continue;
        let length = 0;
        while (text.charCodeAt(from + length) === secret.charCodeAt(offset + length)) length++;
        if (length >= SHORTEST_FOUND && tells(secret, offset, text, [from, from + length]))
          places.push([from, from + length]);
      }
    }
    return places;
  }
}
