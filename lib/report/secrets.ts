import { FileMistakes } from '../base/files/mistakes';
import { escapeRegExp } from '../base/text/escape-regexp';
import { MASK } from '../base/text/mask';
import { maskHeaders } from './masking/mask-headers';
import { PartFinder, SHORTEST_FOUND, type Place } from './masking/part-finder';
import { readingsOf, withAsciiOnly, type Reading } from './masking/unescape';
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
  'baseline',
]);

/** A shorter one's base 64, or what is left of it in ASCII, would be found by chance. */
const SHORTEST_TRANSFORMED = 6;

/** The part of its base 64 that does not depend on its neighbours, at each of the three alignments. */
function inBase64(secret: string): string[] {
  const bytes = Buffer.from(secret);
  if (bytes.length < SHORTEST_TRANSFORMED) return [];
  return [0, 1, 2].flatMap((offset) =>
    (['base64', 'base64url'] as const).map((encoding) =>
      Buffer.concat([Buffer.alloc(offset), bytes])
        .toString(encoding)
        .slice(Math.ceil((offset * 4) / 3), Math.floor(((offset + bytes.length) * 4) / 3)),
    ),
  );
}

function joined(places: Place[]): Place[] {
  const apart: Place[] = [];
  for (const [from, to] of places.sort(([a], [b]) => a - b)) {
    const last = apart.at(-1);
    if (last && from < last[1]) last[1] = Math.max(last[1], to);
    else apart.push([from, to]);
  }
  return apart;
}

/**
 * A run's passwords and other secrets, and the means to keep them out of every output. It undoes a
 * text's escapes before it looks, so that it need not know each spelling.
 */
export class Secrets {
  private readonly forms = new Set<string>();
  private readonly finder = new PartFinder();
  /** Those that would be found inside ordinary words, and so count only where they stand alone. */
  private readonly short: string[] = [];
  private shortPattern: RegExp | undefined;
  private isAllAscii = true;

  add(given: string): void {
    const secret = given.trim();
    if (secret === '') return;
    const spellings = [secret, secret.normalize('NFC'), secret.normalize('NFD')];
    for (const spelling of new Set([...spellings, ...inBase64(secret)])) {
      const readings = readingsOf(spelling);
      for (const { text } of readings) this.addForm(text.trim());
      const { text } = withAsciiOnly(readings.at(-1) as Reading);
      if (!text.includes('\uFFFD') || text.replace(/[\s\uFFFD]/g, '').length < SHORTEST_FOUND)
        continue;
      this.isAllAscii = false;
      this.addForm(text);
    }
  }

  /** It rises when a secret is added, after which what has been masked may have to be masked again. */
  get revision(): number {
    return this.forms.size;
  }

  mask(text: string): string {
    return maskHeaders(this.maskKnown(text));
  }

  /** For a page, whose own words may look like a header. */
  maskKnown(text: string): string {
    let [masked, start] = ['', 0];
    for (const [from, to] of this.placesIn(text)) {
      masked += text.slice(start, from) + MASK;
      start = to;
    }
    return masked + text.slice(start);
  }

  /** Where each one, or a telling part of one, starts and ends in a text. */
  placesIn(text: string): Place[] {
    if (this.forms.size === 0) return [];
    const readings = readingsOf(text);
    if (!this.isAllAscii) readings.push(withAsciiOnly(readings.at(-1) as Reading));
    return joined(
      readings.flatMap(({ text, origin }) =>
        this.find(text).map(([from, to]): Place => [origin(from), origin(to)]),
      ),
    );
  }

  /** A copy with all masked but its names, which must be the same whichever passwords are known. */
  maskResult(result: TestResult): TestResult {
    const { suites, kind } = result;
    const [name, entered] = kind === 'step' ? splitStepTitle(result.title) : [result.title, ''];
    return { ...this.maskAll(result), suites, title: name + this.mask(entered) };
  }

  /** A copy of a result's part, with each text masked. */
  maskAll<T>(data: T): T {
    if (typeof data === 'string') return this.mask(data) as T;
    if (Array.isArray(data)) return data.map((item: unknown) => this.maskAll(item)) as T;
    if (typeof data !== 'object' || data === null) return data;
    const entries = Object.entries(data).map(([key, item]) => [
      key,
      NOT_TEXT.has(key) ? item : this.maskAll(item),
    ]);
    return Object.fromEntries(entries) as T;
  }

  /** Changes the error itself, whose class says how it is reported. */
  maskError(error: unknown): unknown {
    if (!(error instanceof Error)) return error;
    if (error instanceof FileMistakes)
      for (const mistake of error.mistakes) mistake.message = this.mask(mistake.message);
    const [message, stack] = [this.mask(error.message), error.stack && this.mask(error.stack)];
    return message === error.message ? error : Object.assign(error, { message, stack });
  }

  private addForm(form: string): void {
    if (form === '' || this.forms.has(form)) return;
    this.forms.add(form);
    if (form.length >= SHORTEST_FOUND) return this.finder.add(form);
    this.short.push(escapeRegExp(form));
    this.short.sort((a, b) => b.length - a.length);
    this.shortPattern = new RegExp(`(?<!\\w)(?:${this.short.join('|')})(?!\\w)`, 'g');
  }

  private find(text: string): Place[] {
    const places = this.finder.find(text);
    for (const { index, 0: found } of this.shortPattern ? text.matchAll(this.shortPattern) : [])
      places.push([index, index + found.length]);
    return places;
  }
}
