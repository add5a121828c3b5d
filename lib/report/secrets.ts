import { escapeRegExp } from '../base/text/escape-regexp';
import { splitStepTitle, type TestResult } from './results';

const MASK = '••••••';
/** Keys whose values name things on disk, or are images. */
const NOT_TEXT = new Set([
  'id',
  'kind',
  'state',
  'file',
  'frames',
  'screenshot',
  'evidenceFolder',
  'level',
  'method',
  'suite',
]);

function spellings(secret: string): string[] {
  const wellFormed = Buffer.from(secret).toString();
  const html = secret.replaceAll('&', '&amp;');
  const escaped = html.replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  const slashed = secret.replaceAll('\\', '\\\\');
  return [
    secret,
    encodeURIComponent(wellFormed),
    encodeURI(wellFormed),
    new URLSearchParams({ '': secret }).toString().slice(1),
    JSON.stringify(secret).slice(1, -1),
    slashed.replaceAll("'", "\\'"),
    escaped,
    html.replaceAll('"', '&quot;'),
    escaped.replaceAll('"', '&quot;'),
  ];
}

/** What was filled into password fields, and the means to keep it out of every output. */
export class Secrets {
  private readonly known = new Set<string>();
  private pattern: RegExp | undefined;

  add(secret: string): void {
    const trimmed = secret.trim();
    // A field also holds all but the last character, for a moment.
    const forms = trimmed.length > 8 ? [trimmed, trimmed.slice(0, -1)] : [trimmed];
    for (const form of forms.filter(Boolean).flatMap(spellings)) this.known.add(form);
    this.pattern = undefined;
  }

  mask(text: string): string {
    if (this.known.size === 0) return text;
    this.pattern ??= new RegExp(
      [...this.known]
        .sort((a, b) => b.length - a.length)
        // A very short one would be found inside ordinary words.
        .map((secret) =>
          secret.length < 4 ? `(?<!\\w)${escapeRegExp(secret)}(?!\\w)` : escapeRegExp(secret),
        )
        .join('|'),
      'g',
    );
    return text.replace(this.pattern, MASK);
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
