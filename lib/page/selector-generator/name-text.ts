import { attributeOf, drawnChildrenOf, isElement, referencesOf, tagOf } from '../dom/tree';

const NAMING = /^(aria-(label|placeholder)|title|alt|placeholder|value|label|id|data-testid)$/;
const TAG = /<(?:[^>"]|"[^"]*")*>/g;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', nbsp: ' ' };
/** What a button with no value is called. */
const OF_AN_INPUT = 'SubmitReset';

const { get: htmlOf } = Object.getOwnPropertyDescriptor(Element.prototype, 'outerHTML') as {
  get(this: Element): string;
};

const decoded = (html: string): string =>
  html.replace(/&(amp|lt|gt|quot|nbsp);/g, (_, name: string) => ENTITIES[name] ?? '');

function walk(element: Element): string {
  let text = referencesOf(element, 'aria-labelledby')
    .map(({ textContent }) => textContent)
    .join('');
  for (const name of Element.prototype.getAttributeNames.call(element))
    if (NAMING.test(name)) text += attributeOf(element, name);
  if (tagOf(element) === 'input') return text + OF_AN_INPUT;
  for (const child of drawnChildrenOf(element))
    text += isElement(child) ? walk(child) : child instanceof Text ? child.data : '';
  return text;
}

function namesIn(tag: string): string {
  const values = Array.from(tag.matchAll(/ ([\w-]+)="([^"]*)"/g), ([, name = '', value]) =>
    NAMING.test(name) ? value : '',
  );
  return values.join('') + (tag.startsWith('<input') ? OF_AN_INPUT : '');
}

/**
 * The text in an element that could go into a name, in order. In Firefox a sandbox walks the tree
 * slowly, so this reads the markup where there is no shadow root.
 */
export function nameTextOf(element: Element, mayHoldShadows: boolean): string {
  const html = mayHoldShadows ? undefined : htmlOf.call(element);
  if (html === undefined || html.includes('aria-labelledby')) return walk(element);
  return decoded(html.replace(TAG, namesIn));
}

/** The text between each two tags of an element. */
export const textsIn = (element: Element): string[] =>
  htmlOf.call(element).split(TAG).filter(Boolean).map(decoded);
