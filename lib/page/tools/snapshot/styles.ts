import { stringifyStylesheet } from 'rrweb-snapshot';

const known = new WeakMap<CSSStyleSheet, { count: number; first?: CSSRule; text: string }>();

/** A linked or adopted sheet's rules. They are read again only if they have been replaced or added to. */
export function textOfSheet(sheet: CSSStyleSheet): string {
  try {
    const { length: count, 0: first } = sheet.cssRules;
    const earlier = known.get(sheet);
    if (earlier?.count === count && earlier.first === first) return earlier.text;
    const text = stringifyStylesheet(sheet) ?? '';
    known.set(sheet, { count, first, text });
    return text;
  } catch {
    // It is from another origin. The report finds it among the responses.
    return `@import url(${JSON.stringify(sheet.href)});`;
  }
}

export function adoptedSheetsOf(root: Document | ShadowRoot): CSSStyleSheet[] {
  // Firefox shows this list to a sandbox only as the page itself sees it.
  const list = ((root as { wrappedJSObject?: typeof root }).wrappedJSObject ?? root)
    .adoptedStyleSheets;
  const sheets: CSSStyleSheet[] = [];
  for (let index = 0; index < list.length; index++) sheets.push(list[index] as CSSStyleSheet);
  return sheets.filter(({ disabled }) => !disabled);
}
