// Once a part of a shorthand with var() is overridden, a browser writes its other parts as empty.
// Each gets a custom property in its place, and each element the value that the browser has computed.
import { splitSelector } from '../../../base/text/split-selector';
import { matches } from '../../dom/tree';

export const LOST = /: +(?:!important)?;(?<=(?:^|[\s{;])[a-z][a-z-]*:[^:]*)/;
const EACH_LOST = /(?<=^|[{;]\s*)([a-z][a-z-]*): +(?=(?:!important)?;)/g;
const PSEUDO_ELEMENT = /::(?!slotted|part)([a-z-]+)$/;

export interface LossyRule {
  /** Without its pseudo-element. */
  selector: string;
  pseudo: string | undefined;
  properties: string[];
}

const standInFor = (property: string, pseudo = 'own'): string => `--specford-${pseudo}-${property}`;

const lostIn = (declarations: string): string[] =>
  Array.from(declarations.matchAll(EACH_LOST), ([, property = '']) => property);

/** The rule's text with a stand-in for each lost value. `parent` is the selector of the rule that it is nested in. */
export function withStandIns(rule: CSSRule, lossyRules: LossyRule[], parent = ':root'): string {
  const { cssText, cssRules, style, selectorText } = rule as CSSRule & Partial<CSSStyleRule>;
  if (!LOST.test(cssText) || cssText.startsWith('@keyframes')) return cssText;
  const inside = (selector: string): string =>
    Array.from(cssRules ?? [], (inner) => withStandIns(inner, lossyRules, selector)).join('');
  if (!style) return `${cssText.slice(0, cssText.indexOf('{'))}{${inside(parent)}}`;
  const declare = (written: string): string => {
    const whole = written.replaceAll('&', () => `:is(${parent})`);
    const pseudo = PSEUDO_ELEMENT.exec(whole)?.[1];
    const selector = whole.replace(PSEUDO_ELEMENT, '').replace(/(^|\s)$/, '$1*');
    lossyRules.push({ selector, pseudo, properties: lostIn(style.cssText) });
    const declarations = style.cssText.replace(
      EACH_LOST,
      (_, property: string) => `${property}: var(${standInFor(property, pseudo)}) `,
    );
    return declarations + inside(whole);
  };
  if (selectorText === undefined) return declare('&');
  return splitSelector(selectorText, /,/)
    .map((one) => `${one}{${declare(one)}}`)
    .join('');
}

function elementsFor(root: Document | ShadowRoot, selector: string): Element[] {
  try {
    const [isHost, condition] = /^:host(?:\((.*)\))?$/.exec(selector) ?? [];
    if (isHost) return 'host' in root && matches(root.host, condition ?? '*') ? [root.host] : [];
    return Array.from(root.querySelectorAll(selector));
  } catch {
    // Such as ::slotted(), which no search can take.
    return [];
  }
}

/** Adds the declarations that each element under this root needs to `values`. */
export function findLostValues(
  root: Document | ShadowRoot,
  rules: LossyRule[],
  values: Map<Element, string>,
): void {
  for (const { selector, pseudo, properties } of rules) {
    for (const element of properties.length > 0 ? elementsFor(root, selector) : []) {
      const computed = getComputedStyle(element, pseudo && `::${pseudo}`);
      const own = properties.map(
        (property) => `${standInFor(property, pseudo)}:${computed.getPropertyValue(property)};`,
      );
      values.set(element, (values.get(element) ?? '') + own.join(''));
    }
  }
}

/** An element's own `style`, which needs no stand-ins. */
export const withLostValues = (element: Element, style: string): string =>
  style.replace(
    EACH_LOST,
    (_, property: string) =>
      `${property}: ${getComputedStyle(element).getPropertyValue(property)} `,
  );
