import { absolutifyURLs } from 'rrweb-snapshot';
import { underConditions } from '../../../base/text/css-import';
import { mayHaveEditedRules } from '../../idle/ask-observer';
import { withStandIns, LOST, type LossyRule } from './lost-values';

/** A sheet as it is now, with its imports inside it. */
export interface ReadSheet {
  text: string;
  lossyRules: LossyRule[];
}

/** The text of each style rule that has no rule inside it and no lost value. It holds until a script edits one. */
let plainTexts = new WeakMap<CSSRule, string>();

const importOf = (href: string | null, conditions = ''): string =>
  `@import url(${JSON.stringify(href)}) ${conditions};`;

function rulesOf(sheet: CSSStyleSheet | null): CSSRuleList | undefined {
  try {
    return sheet?.cssRules;
  } catch {
    // It is from another origin. The report finds it among the responses.
    return undefined;
  }
}

function textOfImport(rule: CSSImportRule, lossyRules: LossyRule[]): string {
  const { styleSheet, layerName, supportsText, media, href, parentStyleSheet } = rule;
  const layer = layerName === null ? '' : `layer(${layerName})`;
  // Firefox has no list for an import that it does not support.
  const mediaText = (media as MediaList | null)?.mediaText;
  const conditions = [layer, supportsText && `supports(${supportsText})`, mediaText]
    .filter(Boolean)
    .join(' ');
  const rules = rulesOf(styleSheet);
  if (rules) return underConditions(textOfRules(rules, styleSheet?.href, lossyRules), conditions);
  return importOf(
    URL.parse(href, parentStyleSheet?.href ?? document.baseURI)?.href ?? href,
    conditions,
  );
}

function textOfRule(rule: CSSRule, base: string, lossyRules: LossyRule[]): string {
  const { cssText } = rule;
  if (cssText.startsWith('@import')) return textOfImport(rule as CSSImportRule, lossyRules);
  if (LOST.test(cssText)) return absolutifyURLs(withStandIns(rule, lossyRules), base);
  const text = absolutifyURLs(cssText, base);
  if (!text.startsWith('@') && text.indexOf('{') === text.lastIndexOf('{'))
    plainTexts.set(rule, text);
  return text;
}

function textOfRules(
  rules: CSSRuleList,
  href: string | null | undefined,
  lossyRules: LossyRule[],
): string {
  let whole = '';
  for (let index = 0, { length } = rules; index < length; index++) {
    const rule = rules[index] as CSSRule;
    whole += plainTexts.get(rule) ?? textOfRule(rule, href ?? document.baseURI, lossyRules);
  }
  return whole;
}

/** The sheets of one snapshot. */
export class Sheets {
  private readonly known = new Map<CSSStyleSheet, ReadSheet>();

  constructor() {
    if (mayHaveEditedRules()) plainTexts = new WeakMap();
  }

  read(sheet: CSSStyleSheet): ReadSheet {
    let read = this.known.get(sheet);
    if (read) return read;
    const [rules, lossyRules] = [rulesOf(sheet), [] as LossyRule[]];
    read = {
      text: rules ? textOfRules(rules, sheet.href, lossyRules) : importOf(sheet.href),
      lossyRules,
    };
    this.known.set(sheet, read);
    return read;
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
