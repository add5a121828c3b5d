import { nearest } from '../../../base/text/nearest';
import { quote } from '../../../base/text/quote';
import { Mistake, type Position, type Reference } from '../tree';

const ESCAPES: Record<string, string | undefined> = { "'": "'", '\\': '\\', n: '\n' };
const SPACE = /\s*/y;
const WORD = /[^\s']+/y;
const QUOTE_OR_ESCAPE = /['\\]/g;

const JOINER = /(?<=\s)\+(\s|$)/y;
const JOINING_ADVICE = 'To join values, put a space on each side of the +.';

const listOf = (choices: readonly string[]): string =>
  choices.length > 1
    ? `${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}`
    : (choices[0] ?? '');

/** Reads one line's words and references, left to right. Each method throws a `Mistake`. */
export class Tokens {
  /** Where the last token ended. */
  end: number;
  private index: number;
  /** The word at `index`, once it has been asked for. Each rule of the grammar asks again. */
  private word: string | undefined;

  constructor(
    readonly text: string,
    private readonly line: number,
    start: number,
    /** The fixtures that have been required. A word that a line may go on with is a fixture's name first. */
    private readonly fixtures: ReadonlySet<string> = new Set(),
  ) {
    this.index = this.end = start;
  }

  /** For the part of this line that ends at an index. */
  upTo(end: number): Tokens {
    return new Tokens(this.text.slice(0, end), this.line, this.index, this.fixtures);
  }

  get position(): Position {
    return { line: this.line, column: this.column };
  }

  get column(): number {
    return this.index + 1;
  }

  get atEnd(): boolean {
    const { text, index } = this;
    return index >= text.length || text.startsWith('--', index) || text.startsWith('//', index);
  }

  /** The next word, without taking it. Empty at a reference or at the end. */
  peek(): string {
    WORD.lastIndex = this.index;
    return (this.word ??= (!this.atEnd && WORD.exec(this.text)?.[0]) || '');
  }

  take(): string {
    const word = this.peek();
    this.advanceTo(this.index + word.length);
    return word;
  }

  /** Takes the next word if it is one of these, in any letter case. */
  accept<K extends string>(keywords: readonly K[]): K | undefined {
    const word = this.peek().toLowerCase();
    const keyword = keywords.find(
      (candidate) => candidate.length === word.length && candidate.toLowerCase() === word,
    );
    if (keyword) this.take();
    return keyword;
  }

  /** Whether the next word is a fixture, one of its keys, or an environment variable. */
  get atFixture(): boolean {
    return this.fixtures.has(this.peek()) || this.peek().includes('.');
  }

  /** Takes these words if they all come next. */
  acceptPhrase(phrase: string): boolean {
    if (!phrase.startsWith(this.peek().toLowerCase())) return false;
    const ahead = this.upTo(this.text.length);
    const words = phrase.split(' ');
    if (this.atFixture || !words.every((word) => ahead.accept([word]))) return false;
    words.forEach(() => this.take());
    return true;
  }

  get atJoiner(): boolean {
    JOINER.lastIndex = this.index;
    return JOINER.test(this.text);
  }

  get atQuote(): boolean {
    return this.hasMore && this.text[this.index] === "'";
  }

  /** Whether this word comes next, and is not the last, where it could be a fixture's name. */
  isBeforeMore(word: string): boolean {
    if (this.peek().toLowerCase() !== word) return false;
    const rest = this.text.slice(this.index + word.length, this.index + word.length + 200);
    return !/^\s*($|--|\/\/)/.test(rest);
  }

  acceptBeforeMore(word: string): boolean {
    return this.isBeforeMore(word) && !!this.take();
  }

  /** `tolerated` are accepted too, but not offered. */
  keyword<K extends string>(keywords: readonly K[], tolerated: readonly K[] = []): K {
    const keyword = this.accept(keywords) ?? this.accept(tolerated);
    if (keyword) return keyword;
    throw this.unexpected(listOf(keywords), keywords, tolerated);
  }

  unexpected(expected: string, keywords: readonly string[] = [], rarer = keywords): Mistake {
    const word = this.peek();
    const found = this.atEnd
      ? 'the line ends here'
      : word
        ? `found ${quote(word)}`
        : 'found a reference';
    const guess = word && (nearest(word, keywords) ?? nearest(word, rarer));
    return new Mistake(
      this.column,
      `Expected ${expected}, but ${found}.${guess ? ` Did you mean "${guess}"?` : ''}`,
    );
  }

  /** `what` is for messages, as in "a CSS selector". Without `allowBare`, it is one text in quotes. */
  reference(what: string, allowBare = true): Reference {
    const first = this.single(what, allowBare);
    const joined: Reference[] = [];
    while (allowBare && this.atJoiner) {
      this.take();
      joined.push(this.single('the value to join on', true));
    }
    if (allowBare && this.hasMore && this.peek().startsWith('+'))
      throw new Mistake(this.column, JOINING_ADVICE);
    return joined.length > 0 ? { ...first, joined } : first;
  }

  private single(what: string, allowBare: boolean): Reference {
    const { line, column } = this;
    const first = this.text.charAt(this.index);
    if (first === "'") return { line, column, text: this.quoted(), quoted: true };
    const wrongQuotes = /[‘’“”„‚«»]/.test(first)
      ? 'Curly quotes'
      : first === '"'
        ? 'Double quotes'
        : /[`´]/.test(first) && 'Accents';
    if (wrongQuotes) {
      throw new Mistake(
        this.column,
        `${wrongQuotes} cannot mark a reference. Use straight single quotes, 'like this'.`,
      );
    }
    const isName = /^[\p{L}_$][^\s'"]*$/u.test(this.peek());
    if (allowBare && isName && /^[^.]*\+/.test(this.peek()))
      throw new Mistake(this.column, JOINING_ADVICE);
    if (allowBare && isName) return { line, column, text: this.take(), quoted: false };
    throw this.unexpected(`${what} in single quotes`);
  }

  get hasMore(): boolean {
    return !this.atEnd && !this.atStrayQuote;
  }

  /** The original manual ends one example with a stray quote, and files were copied from it. */
  private get atStrayQuote(): boolean {
    return this.index === this.end && /^'\s*$/.test(this.text.slice(this.index));
  }

  /** Checks that nothing but a comment is left. */
  finish(): void {
    if (this.hasMore) throw this.unexpected('the end of the line');
  }

  private quoted(): string {
    const opening = this.column;
    let value = '';
    let from = this.index + 1;
    for (;;) {
      QUOTE_OR_ESCAPE.lastIndex = from;
      const at = QUOTE_OR_ESCAPE.exec(this.text)?.index;
      if (at === undefined) {
        const curly = /[‘’]/.test(this.text.slice(opening))
          ? ' A curly quote does not close it.'
          : '';
        throw new Mistake(opening, `This reference has no closing quote.${curly}`);
      }
      value += this.text.slice(from, at);
      if (this.text[at] === "'") {
        if (
          /^[^\s]/.test(this.text.slice(at + 1, at + 2)) &&
          !/^(--|\/\/)/.test(this.text.slice(at + 1, at + 3))
        ) {
          throw new Mistake(
            at + 1,
            this.text[at + 1] === '+'
              ? JOINING_ADVICE
              : "Expected a space after the closing quote. For an apostrophe inside a reference, write \\'.",
          );
        }
        this.advanceTo(at + 1);
        return value;
      }
      const escaped = ESCAPES[this.text.charAt(at + 1)];
      value += escaped ?? '\\';
      from = at + (escaped ? 2 : 1);
    }
  }

  advanceTo(end: number): void {
    this.end = SPACE.lastIndex = end;
    SPACE.exec(this.text);
    this.index = SPACE.lastIndex;
    this.word = undefined;
  }
}
