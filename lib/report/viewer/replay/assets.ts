import { underConditions } from '../../../base/text/css-import';
import { REFERENCE_PREFIX } from '../../../base/text/reference';
import type { Recording } from '../../../bridge/trace';
import { addressAt, textAt } from './resources';

const NOTHING = 'data:,';
const DEEPEST_IMPORT = 5;
const ADDRESS = String.raw`(?:"((?:\\.|[^"\\])*)"|'((?:\\.|[^'\\])*)'|([^\s"');]*))`;
const IMPORT = new RegExp(String.raw`@import\s*(?:url\(\s*)?${ADDRESS}\s*\)?([^;]*);?`, 'gi');
const URL_VALUE = new RegExp(
  String.raw`(?<!@namespace[\s\w-]{1,20})\burl\(\s*${ADDRESS}\s*\)`,
  'gi',
);
/** A snapshot has an attribute for each of these, and does not answer to the reader's own mouse. */
const STATE = /(?<!\\|\((?:any-)?hover):(hover|focus-within|focus-visible|focus)(?![\w-])/g;

async function replaceEach(
  text: string,
  pattern: RegExp,
  replace: (address: string, rest: string) => Promise<string>,
): Promise<string> {
  const replacements = await Promise.all(
    Array.from(text.matchAll(pattern), ([, double, single, bare, rest = '']) =>
      replace((double ?? single ?? bare ?? '').replace(/\\(["'\\])/g, '$1'), rest.trim()),
    ),
  );
  let index = 0;
  return text.replace(pattern, () => replacements[index++] as string);
}

/** A test's pictures, fonts and stylesheets, which take the place of their addresses. */
export class Assets {
  private readonly references: Map<string, string>;
  private readonly sheets = new Map<string, Promise<string>>();

  constructor(assets: Recording['assets']) {
    this.references = new Map(assets);
  }

  /** A data: address, or a fragment. Never one that could be fetched. */
  async address(written: string, base: string): Promise<string | undefined> {
    if (written.startsWith(REFERENCE_PREFIX)) written = (await textAt(written)) ?? '';
    if (/^(data:|#)/i.test(written)) return written;
    const reference = this.referenceFor(written, base);
    const address = reference && (await addressAt(reference));
    return address && address + (/#[\w-]+$/.exec(written)?.[0] ?? '');
  }

  text(written: string, base: string): Promise<string | undefined> {
    return textAt(this.referenceFor(written, base));
  }

  /** A stylesheet's text, or a reference to it, with all that it needs inside it. */
  sheet(css: string, base: string): Promise<string> {
    const resolve = async (): Promise<string> => {
      const text = css.startsWith(REFERENCE_PREFIX) ? ((await textAt(css)) ?? '') : css;
      return (await this.withImports(text, base, 0)).replace(STATE, '[specford-$1]');
    };
    if (!this.sheets.has(css)) this.sheets.set(css, resolve());
    return this.sheets.get(css) as Promise<string>;
  }

  withAddresses(css: string, base: string): Promise<string> {
    return replaceEach(
      css,
      URL_VALUE,
      async (written) => `url(${JSON.stringify((await this.address(written, base)) ?? NOTHING)})`,
    );
  }

  private async withImports(css: string, base: string, depth: number): Promise<string> {
    const whole = await replaceEach(css, IMPORT, async (written, condition) => {
      const text = depth < DEEPEST_IMPORT && (await this.text(written, base));
      if (!text) return '';
      const rules = await this.withImports(text, URL.parse(written, base)?.href ?? base, depth + 1);
      return underConditions(rules, condition);
    });
    return this.withAddresses(whole, base);
  }

  private referenceFor(written: string, base: string): string | undefined {
    const url = (URL.parse(written, base)?.href ?? written).replace(/#.*/s, '');
    return this.references.get(url) ?? this.references.get(written);
  }
}
