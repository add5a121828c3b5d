import { getRole } from 'dom-accessibility-api';
import { descendantsOf, selectDeep } from '../dom/deep-search';
import { attributeOf, lineageOf, tagOf } from '../dom/tree';
import { transformed } from '../seeing/text';
import { isRendered, isVisible } from '../seeing/visible';
import { accessibleNameOf, isPlainlyNamed } from './accessible-name';
import { captionNamer } from './captions';
import type { Kind } from './kind';

const NAMED_BY_CONTENT = new Set(['button', 'link', 'heading', 'cell', 'tab', 'menuitem']);

/** Roles of HTML elements that the library leaves out. */
const MORE_ROLES: Record<string, string | undefined> = {
  p: 'paragraph',
  meter: 'meter',
  search: 'search',
  blockquote: 'blockquote',
  code: 'code',
};

/** All the tags that have these roles by themselves, which spares a look at every element. */
const TAGS: Record<string, string | undefined> = {
  heading: 'h1, h2, h3, h4, h5, h6',
  row: 'tr',
  table: 'table',
  listitem: 'li',
  list: 'ul, ol, menu',
  navigation: 'nav',
  main: 'main',
  form: 'form',
  dialog: 'dialog',
  banner: 'header',
  contentinfo: 'footer',
  region: 'section',
  article: 'article',
};

export function roleOf(element: Element): string | undefined {
  const tag = tagOf(element);
  const declared = attributeOf(element, 'role')?.trim().split(/\s+/)[0];
  if (tag === 'div' || tag === 'span') return declared;
  if (tag === 'form') return declared || 'form';
  if (tag === 'th' && !declared && attributeOf(element, 'scope') === 'row') return 'rowheader';
  return getRole(element) ?? MORE_ROLES[tag];
}

/** What is hidden from assistive technology has no role. */
export function isExposed(element: Element): boolean {
  if (lineageOf(element).some((ancestor) => attributeOf(ancestor, 'aria-hidden') === 'true')) {
    return false;
  }
  // An empty live region has no size, but is there.
  return isRendered(element) || isVisible(element);
}

export const role = (name: string): Kind => ({
  noun: name,
  candidates(scope) {
    const tags = Object.hasOwn(TAGS, name) && TAGS[name];
    const possible = tags ? selectDeep(scope, `${tags}, [role]`) : descendantsOf(scope);
    return possible.filter((element) => roleOf(element) === name);
  },
  namer: (couldPass) => (element) => {
    if (!NAMED_BY_CONTENT.has(name)) return [accessibleNameOf(element)];
    if (isPlainlyNamed(element) && !attributeOf(element, 'id'))
      return captionNamer(couldPass)(element);
    const accessible = accessibleNameOf(element);
    const { textTransform } = getComputedStyle(element);
    return [accessible, transformed(accessible, textTransform, element, '')];
  },
});
