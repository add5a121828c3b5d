import { escapeRegExp } from '../base/text/escape-regexp';
import { MASK } from '../base/text/mask';
import { splitStepTitle, type TestResult } from './results';

/** Keys whose values name things on disk, or are images. */
const NOT_TEXT = new Set([
  'id',
  'kind',
  'type',
  'project',
  'state',
  'file',
  'frames',
  'screenshot',
  'comparison',
  'trace',
  'evidenceFolder',
  'level',
  'method',
  'suite',
]);

const ENTITIES: Record<string, string> = {
  '&': 'amp',
  '<': 'lt',
  '>': 'gt',
  '"': 'quot',
  "'": 'apos',
  '\u00a0': 'nbsp',
};
const SHORT_ESCAPES: Record<string, string> = {
  ' ': '\\+',
  '\n': '\\\\n',
  '\t': '\\\\t',
  '\r': '\\\\r',
};
/** A shorter one's base 64 would be found by chance. */
const SHORTEST_IN_BASE_64 = 6;

const hex = (code: number, width: number): string =>
  code
    .toString(16)
    .padStart(width, '0')
    .replace(/[a-f]/g, (digit) => `[${digit}${digit.toUpperCase()}]`);

/** A pattern for every way in which an address, HTML, JSON or a string literal writes a character. */
function spellingsOf(character: string): string {
  if (/[a-z\d]/i.test(character)) return character;
  const code = character.codePointAt(0) as number;
  const spellings = [
    Array.from(Buffer.from(character), (byte) => `%(?:25){0,2}${hex(byte, 2)}`).join(''),
    character
      .split('')
      .map((unit) => `\\\\{1,16}u${hex(unit.charCodeAt(0), 4)}`)
      .join(''),
    `\\\\{1,16}x${hex(code, 2)}`,
    `&(?:amp;)?(?:#0*${code}|#[xX]0*${hex(code, 1)}${ENTITIES[character] ? `|${ENTITIES[character]}` : ''});`,
    ...(SHORT_ESCAPES[character] ? [SHORT_ESCAPES[character]] : []),
    `\\\\{0,15}${escapeRegExp(character)}`,
  ];
  return `(?:${spellings.join('|')})`;
}

/** The part of its base 64 that does not depend on its neighbours, at each of the three alignments. */
function inBase64(secret: string): string[] {
  const bytes = Buffer.from(secret);
  if (bytes.length < SHORTEST_IN_BASE_64) return [];
  return [0, 1, 2].map((offset) =>
    Buffer.concat([Buffer.alloc(offset), bytes])
      .toString('base64')
      .slice(Math.ceil((offset * 4) / 3), Math.floor(((offset + bytes.length) * 4) / 3))
      .replace(/[+/]/g, (sign) => (sign === '+' ? '(?:[+-]|%2[bB])' : '(?:[/_]|%2[fF])')),
  );
}

function patternFor(secret: string): string {
  const spelled = Array.from(secret, spellingsOf).join('');
  // A very short one would be found inside ordinary words.
  return [secret.length < 4 ? `(?<!\\w)${spelled}(?!\\w)` : spelled, ...inBase64(secret)].join('|');
}

/** What was filled into password fields, and the means to keep it out of every output. */
export class Secrets {
  private readonly known = new Set<string>();
  private pattern: RegExp | undefined;

  add(secret: string): void {
    const trimmed = secret.trim();
    // A field also holds all but the last character, for a moment.
    const forms = trimmed.length > 8 ? [trimmed, trimmed.slice(0, -1)] : [trimmed];
    for (const form of forms.filter(Boolean))
      for (const spelling of [form, form.normalize('NFC'), form.normalize('NFD')])
        this.known.add(spelling);
    this.pattern = undefined;
  }

  get isEmpty(): boolean {
    return this.known.size === 0;
  }

  mask(text: string): string {
    return this.isEmpty ? text : text.replace(this.anyOfThem, MASK);
  }

  /** Where each one starts and ends in a text. */
  placesIn(text: string): [from: number, to: number][] {
    if (this.isEmpty) return [];
    return Array.from(text.matchAll(this.anyOfThem), ({ index, 0: found }) => [
      index,
      index + found.length,
    ]);
  }

  private get anyOfThem(): RegExp {
    return (this.pattern ??= new RegExp(
      [...this.known]
        .sort((a, b) => b.length - a.length)
        .map(patternFor)
        .join('|'),
      'g',
    ));
  }

  /** A copy with all masked but its names, which must be the same whichever passwords are known. */
  maskResult(result: TestResult): TestResult {
    const { suites, kind } = result;
    const [name, entered] = kind === 'step' ? splitStepTitle(result.title) : [result.title, ''];
    return { ...this.maskAll(result), suites, title: name + this.mask(entered) };
  }

  private maskAll<T>(data: T): T {
    if (this.known.size === 0) return data;
    if (typeof data === 'string') return this.mask(data) as T;
    if (Array.isArray(data)) return data.map((item: unknown) => this.maskAll(item)) as T;
    if (typeof data !== 'object' || data === null) return data;
    const entries = Object.entries(data).map(([key, item]) => [
      key,
      NOT_TEXT.has(key) ? item : this.maskAll(item),
    ]);
    return Object.fromEntries(entries) as T;
  }
}
