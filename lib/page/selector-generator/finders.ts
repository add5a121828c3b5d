import { normalizeSpace } from '../../base/text/normalize-space';
import type { Finder } from '../../bridge/locator';
import { attributeOf, matches, tagOf } from '../dom/tree';
import { dropDownOf } from '../drop-downs/drop-down';
import { hasWords, textOf } from '../seeing/text';
import { accessibleNameOf } from '../selectors/accessible-name';
import { withoutMarks } from '../selectors/field';
import { roleOf } from '../selectors/role-of';
import { findShowing } from '../selectors/text';
import type { SearchIndex } from './search-index';
import { holdsSerialNumber, isLastingClass, looksGenerated } from './generated';
import { hasOwnText } from './clickable';

export const LONGEST_NAME = 80;
const WITH_OWN_SELECTOR = /^(button|link|option)$/;
const SAYS_NOTHING =
  /^(none|generic|paragraph|cell|gridcell|rowgroup|code|(graphics-)?document|caption|section(head|foot)er|strong|emphasis|mark|time|deletion|insertion|su(b|per)script)$/;
/** These roles are named by all of their text, so a `with` filter reads better than the name. */
const ROWS = /^(row|listitem)$/;

/** An icon font's character prints as nothing, so nobody could read or type such a selector. */
export const hasIconCharacter = (text: string): boolean => /\p{Co}/u.test(text);

const tidy = (names: string[]): string[] =>
  [...new Set(names.map(normalizeSpace))].filter(
    (name) => name && name.length <= LONGEST_NAME && !hasIconCharacter(name),
  );

function fieldNames(element: Element, searchIndex: SearchIndex): string[] {
  const id = attributeOf(element, 'id');
  const all = searchIndex.namesOf({ by: 'field', pattern: '' }, element);
  const hostId = (element.getRootNode() as Partial<ShadowRoot>).host?.id;
  const names = tidy(all.filter((name) => name !== id && name !== hostId)).filter(hasWords);
  // Of two names, the longer has an asterisk, a hint or a drop-down's present choice in it.
  const isPadded = (name: string): boolean =>
    names.some((other) => other !== name && name.includes(other) && other === withoutMarks(other));
  const plain = names.filter((name) => !isPadded(name)).slice(0, 2);
  return id && !looksGenerated(id) ? [...plain, id] : plain;
}

function captions(finder: Finder, element: Element, searchIndex: SearchIndex): string[] {
  const names = tidy(searchIndex.namesOf(finder, element));
  const [shown] = names;
  // An icon's letters, or a cross, say less than the name that was given for screen readers.
  const given = normalizeSpace(attributeOf(element, 'aria-label') ?? '');
  const prefersGiven = given && !(shown && given.toLowerCase().includes(shown.toLowerCase()));
  const best = prefersGiven && names.includes(given) ? given : (names.find(hasWords) ?? shown);
  return tidy([best ?? '', given]).filter((name) => names.includes(name));
}

export function tellingRoleOf(element: Element): string | undefined {
  const role = roleOf(element);
  return role && !SAYS_NOTHING.test(role) ? role : undefined;
}

export function byRoleAndName(element: Element): Finder[] {
  const role = tellingRoleOf(element);
  if (!role || ROWS.test(role) || WITH_OWN_SELECTOR.test(role)) return [];
  return tidy([accessibleNameOf(element)]).map((pattern) => ({ by: 'role', role, pattern }));
}

export function byRole(element: Element): Finder[] {
  const role = tellingRoleOf(element);
  return role && !WITH_OWN_SELECTOR.test(role) ? [{ by: 'role', role }] : [];
}

export function byTestId(element: Element): Finder[] {
  const pattern = attributeOf(element, 'data-testid');
  return pattern && !holdsSerialNumber(pattern) ? [{ by: 'testId', pattern }] : [];
}

function byText(element: Element): Finder[] {
  if (element.childElementCount > 20 || !hasOwnText(element)) return [];
  const [pattern] = tidy([textOf(element)]);
  if (!pattern) return [];
  return findShowing(element, pattern).length === 0 ? [{ by: 'text', pattern }] : [];
}

/** The selectors that a person would write for an element, the likeliest first. */
export function namedFinders(element: Element, searchIndex: SearchIndex): Finder[] {
  const by = (['field', 'button', 'link', 'option'] as const).find((kind) =>
    searchIndex.isCandidate({ by: kind, pattern: '' }, element),
  );
  const names = !by
    ? []
    : by === 'field'
      ? fieldNames(element, searchIndex)
      : captions({ by, pattern: '' }, element, searchIndex);
  const named = by ? names.map((pattern) => ({ by, pattern })) : byRoleAndName(element);
  // What a notice says is its value, and will be another later.
  const isNotice = matches(element, '[role~=alert], [role~=status], [role~=log], output');
  const shown = by || named.length > 0 || isNotice ? [] : byText(element);
  return [...named, ...byTestId(element), ...shown];
}

const cssString = (text: string): string =>
  `"${text.replace(/["\\]/g, '\\$&').replace(/[\n\r\f]/g, (end) => `\\${end.charCodeAt(0).toString(16)} `)}"`;

/** CSS that says what an element is, and would say so next time. Its tag comes last. */
export function cssFinders(element: Element): Finder[] {
  const tag = CSS.escape(tagOf(element));
  const id = attributeOf(element, 'id');
  const withAttribute = (name: string): string[] => {
    const value = attributeOf(element, name);
    const isProse = /^(title|alt|aria-label)$/.test(name);
    const isLasting =
      value &&
      value.length <= LONGEST_NAME &&
      !hasIconCharacter(value) &&
      (isProse || (!holdsSerialNumber(value) && !/[?#]./.test(value))) &&
      (name !== 'name' ||
        !value.split(/[[\].]+/).some((part) => part.length > 1 && looksGenerated(part)));
    return isLasting ? [`${tag}[${name}=${cssString(value)}]`] : [];
  };
  const attributes = [
    ...['data-test', 'data-test-id', 'data-cy', 'data-qa', 'name', 'aria-label', 'title', 'alt'],
    ...(matches(element, 'input:is([type=radio], [type=checkbox])') ? ['value'] : []),
    ...(tag === 'a' ? ['href'] : tag === 'iframe' ? ['src'] : []),
  ];
  const classes = (attributeOf(element, 'class') ?? '').split(/\s+/).filter(isLastingClass);
  return [
    ...(id && !looksGenerated(id) ? [`#${CSS.escape(id)}`] : []),
    ...attributes.flatMap(withAttribute),
    ...classes.slice(0, 3).map((name) => `.${CSS.escape(name)}`),
    ...(tag === 'input' ? withAttribute('type') : []),
    tag,
  ].map((expression) => ({ by: 'css', expression }));
}

/** The part of a drop-down that its label names: the widget, or the `<select>` behind that. */
export function namedPartOf(control: Element, searchIndex: SearchIndex): Element {
  const { trigger, native } = dropDownOf(control);
  const isNamed = (part: Element | undefined): boolean =>
    !!part &&
    searchIndex.isCandidate({ by: 'field', pattern: '' }, part) &&
    fieldNames(part, searchIndex).length > 0;
  return [control, trigger, native].find(isNamed) ?? control;
}
