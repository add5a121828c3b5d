import { literal } from '../../../base/text/literal';
import { didYouMean } from '../../../base/text/nearest';
import { quote } from '../../../base/text/quote';
import { toExactJson } from '../../../loader/long-numbers';
import { known, type Fixtures, type Value } from '../fixtures';
import { Mistake, type Reference } from '../tree';
import type { Remembered } from './remembered';

/** What a text is written into. A value that is joined into one of these stays text there. */
type Syntax = 'css' | 'json' | 'form';

const IS_NUMBER = /^-?\d/;

/** What a define was given, with the names that were known where it was given. */
export type Arguments = Map<string, { reference: Reference; values: Values }>;

const grouped = (code: string): string => (/\?\?/.test(code) ? `(${code})` : code);

function escaped({ code, text }: Value, syntax: Syntax): Value {
  if (syntax === 'form')
    return text === undefined
      ? { code: `encodeURIComponent(${code})` }
      : known(encodeURIComponent(Buffer.from(text).toString()));
  if (syntax === 'css')
    return text === undefined
      ? { code: `(${code}).replace(/["\\\\]/g, '\\\\$&')` }
      : known(text.replace(/["\\]/g, '\\$&'));
  return text === undefined
    ? { code: `JSON.stringify(${code}).slice(1, -1)` }
    : known(JSON.stringify(text).slice(1, -1));
}

/** What the words of a line can stand for: a define's values, remembered ones and a table's, and fixtures. */
export class Values {
  constructor(
    readonly fixtures: Fixtures,
    readonly remembered: Remembered,
    private readonly given: Arguments = new Map(),
  ) {}

  /** The same, with each name standing for what it does now, even once it is remembered again. */
  frozen(): Values {
    return new Values(this.fixtures, this.remembered.frozen(), this.given);
  }

  has(name: string): boolean {
    return this.given.has(name) || this.remembered.names.has(name);
  }

  isGiven(name: string): boolean {
    return this.given.has(name);
  }

  /** Refuses a name that would then mean two things. */
  assertFree({ text, column }: Reference): void {
    if (this.fixtures.allNames.has(text))
      throw new Mistake(column, `${text} is the name of a fixture. Choose another.`);
    if (this.given.has(text))
      throw new Mistake(column, `${text} is one of this define's values. Choose another name.`);
  }

  code(reference: Reference, isCss = false): string {
    return this.valueOf(reference, isCss ? 'css' : undefined).code;
  }

  /** The code of a value for a helper, which may be a number or a fixture's object too. */
  argument(reference: Reference): string {
    if (reference.joined) return this.code(reference);
    const passed = this.passedOn(reference);
    if (passed) return passed.values.argument(passed.reference);
    if (!reference.quoted && IS_NUMBER.test(reference.text))
      return String(Number(reference.text)) === reference.text
        ? reference.text
        : literal(reference.text);
    let json: string | undefined;
    const { code } = this.single(reference, false, (value) => (json = toExactJson(value)));
    return json === undefined ? code : `JSON.parse(${code})`;
  }

  valueOf(reference: Reference, syntax?: Syntax): Value {
    const { joined = [], ...first } = reference;
    const write = syntax === 'json' ? toExactJson : undefined;
    if (joined.length === 0) return this.single(first, syntax === 'css', write);
    let written = '';
    const parts = [first, ...joined].map((part) => {
      const value = this.single(part, syntax === 'css', write);
      if (part.quoted) written += part.text;
      const isInQuotes = written.replace(/\\./g, '').split('"').length % 2 === 0;
      return !part.quoted && syntax && (syntax === 'form' || isInQuotes)
        ? escaped(value, syntax)
        : value;
    });
    if (parts.every(({ text }) => text !== undefined))
      return known(parts.map(({ text }) => text).join(''));
    return { code: parts.map(({ code }) => grouped(code)).join(' + ') };
  }

  /** For one of a define's values, or a key of it: what the `do` line wrote. */
  private passedOn({
    text,
    quoted,
    column,
  }: Reference): { reference: Reference; values: Values } | undefined {
    const [name = '', ...keys] = text.split('.');
    const given = quoted ? undefined : this.given.get(name);
    if (!given) return undefined;
    const { reference, values } = given;
    if (keys.length > 0 && (reference.quoted || reference.joined))
      throw new Mistake(column, `${name} was given text, and so has no key "${keys[0]}".`);
    return {
      reference: { ...reference, column, text: [reference.text, ...keys].join('.') },
      values,
    };
  }

  private single(reference: Reference, isCss: boolean, write?: (value: unknown) => string): Value {
    const { text, quoted, column } = reference;
    const { fixtures, remembered } = this;
    const passed = this.passedOn(reference);
    if (passed?.reference.joined) return passed.values.valueOf(passed.reference);
    if (passed) return passed.values.single(passed.reference, false, write);
    if (quoted) return fixtures.valueOf(reference, isCss, write);
    if (IS_NUMBER.test(text)) return known(text);
    const kept = remembered.names.get(text);
    if (kept) {
      remembered.read.add(kept.key);
      return { ...kept, code: `${remembered.variable}.recall(${literal(kept.key)})` };
    }
    const [name = ''] = text.split('.');
    const names = [...this.given.keys(), ...remembered.names.keys()];
    if (names.length === 0 || name === 'env' || fixtures.allNames.has(name))
      return fixtures.valueOf(reference, isCss, write);
    const advice =
      didYouMean(name, [...names, ...fixtures.allNames]) ||
      ` The values here are ${names.join(', ')}.`;
    throw new Mistake(
      column,
      `${quote(text)} is not in single quotes, and no value or fixture is called that.${advice}`,
    );
  }
}
