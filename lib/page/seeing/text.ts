import { normalizeSpace } from '../../base/normalize-space';
import { drawnChildrenOf, nodeTypeOf, tagOf } from '../dom/tree';

const NOT_CONTENT = new Set(['script', 'style', 'template', 'head']);

function isContent(tag: string): boolean {
  if (tag === 'noscript') return !matchMedia('(scripting: enabled)').matches;
  return !NOT_CONTENT.has(tag);
}

/**
 * An element's text as drawn, without scripts and styles. `visit` sees each element below it with
 * its own text, children first, so one pass serves a search of the whole page.
 */
export function rawTextOf(
  element: Element,
  visit?: (element: Element, text: string) => void,
  tag = tagOf(element),
): string {
  let text = tag === 'br' ? '\n' : '';
  for (const child of drawnChildrenOf(element, tag)) {
    const type = nodeTypeOf(child);
    if (type === 3 || type === 4) text += (child as Text).data;
    if (type !== 1) continue;
    const childTag = tagOf(child);
    if (!isContent(childTag)) continue;
    const childText = rawTextOf(child as Element, visit, childTag);
    visit?.(child as Element, childText);
    text += childText;
  }
  return text;
}

export const textOf = (element: Element): string => normalizeSpace(rawTextOf(element));
