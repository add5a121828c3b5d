import { inspect } from 'node:util';
import { quote } from '../base/text/quote';

/** Which part of a text to keep. */
export interface TextPart {
  /** What follows the first of this. */
  after?: string;
  /** What comes before the next of this. */
  before?: string;
  /** A number in what is left: the only one, or the one at an index. */
  number?: 'only' | number;
}

const NUMBER = /\d+(?:[.,]\d+)*/g;

function partOf(whole: string, { after, before, number }: TextPart): string {
  let text = whole;
  const find = (marker: string): number => {
    const at = text.indexOf(marker);
    if (at < 0) throw new Error(`${quote(text)} does not contain ${quote(marker)}`);
    return at;
  };
  if (after !== undefined) text = text.slice(find(after) + after.length);
  if (before !== undefined) text = text.slice(0, find(before));
  if (number === undefined) return text === whole ? text : text.trim();
  // The digits of a host and its port are never what is meant.
  const numbers = text.replace(/\bhttps?:\/\/[^\s/?#]+/gi, '').match(NUMBER) ?? [];
  if (number === 'only' && numbers.length > 1)
    throw new Error(
      `${quote(text)} has the numbers ${numbers.join(' and ')}. Say which, as in "first number"`,
    );
  const found = numbers.at(number === 'only' ? 0 : number);
  if (found === undefined)
    throw new Error(`${quote(text)} has no ${numbers.length > 0 ? 'such ' : ''}number`);
  return found;
}

/** @internal */
export class NotRemembered extends Error {}

/** The values that a .spec file remembers. */
export class Memory {
  /** @internal The one that was last used, for the prompt. */
  static latest: Memory | undefined;

  /** @internal */
  constructor(private readonly values = new Map<string, string>()) {}

  /** @internal */
  get names(): string[] {
    return [...this.values.keys()];
  }

  /**
   * Keeps a text or a number, or a part of it. An empty text is refused, since every page would be found to contain it.
   * @example memory.remember('id', $('.notice').text, { after: 'Item #', number: 0 });
   */
  remember(name: string, value: unknown, part: TextPart = {}): void {
    Memory.latest = this;
    this.values.delete(name);
    try {
      if (typeof value !== 'string' && !Number.isFinite(value))
        throw new Error(`${inspect(value, { depth: 0 })} is no text and no number`);
      const text = partOf(String(value), part);
      if (text.trim() === '') throw new Error('it is empty');
      this.values.set(name, text);
    } catch (error) {
      throw new Error(`Could not remember ${name}: ${(error as Error).message}.`, { cause: error });
    }
  }

  /** Throws if the line that was to remember it has failed, or has not run. */
  recall(name: string): string {
    Memory.latest = this;
    const value = this.values.get(name);
    if (value === undefined)
      throw new NotRemembered(
        `Nothing has been remembered as ${name}: that line failed, or did not run.`,
      );
    return value;
  }

  /** A copy, with these values too. */
  with(values: Record<string, string> = {}): Memory {
    return (Memory.latest = new Memory(new Map([...this.values, ...Object.entries(values)])));
  }
}
