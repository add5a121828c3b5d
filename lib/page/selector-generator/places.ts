import { normalizeSpace } from '../../base/text/normalize-space';
import type { Finder, LocatorStep } from '../../bridge/locator';
import { closestTo, drawnChildrenOf, encloses, isElement, matches, tagOf } from '../dom/tree';
import { hasWords, textOf } from '../seeing/text';
import { isReadAloudOnly, isVisible } from '../seeing/visible';
import { holdersOf, type SearchIndex } from './search-index';
import {
  byRole,
  byRoleAndName,
  byTestId,
  cssFinders,
  hasIconCharacter,
  tellingRoleOf,
} from './finders';

export const REGIONS =
  /^(banner|navigation|main|complementary|contentinfo|search|form|region|dialog|alertdialog|alert|status|log|tabpanel|tablist|toolbar|menu|menubar|tree|table|grid|treegrid)$/;
const ROWS = /^(row|listitem|article|treeitem)$/;
const TITLES = 'h1, h2, h3, h4, h5, h6, th, legend, [role~=heading], [role~=rowheader]';
const MOST_PIECES = 12;

export const find = (finder: Finder): LocatorStep => ({ kind: 'find', finder });

const holdsReadAloud = (owner: Element): boolean =>
  Array.from(owner.children).some((child) => isReadAloudOnly(child, getComputedStyle(child)));

const wordsOf = (text: string): string =>
  normalizeSpace(text.split(/\p{Co}/u).find(hasWords) ?? '');

/** Pieces of text by which a row could be told from the others. Titles come first, and numbers last. */
function piecesOf(row: Element): { text: string; owner: Element }[] {
  const pieces: { text: string; owner: Element }[] = [];
  const visit = (owner: Element): void => {
    if (
      pieces.length >= MOST_PIECES ||
      matches(owner, 'script, style, select, textarea, time, svg') ||
      isReadAloudOnly(owner, getComputedStyle(owner))
    )
      return;
    const children = drawnChildrenOf(owner);
    const own = children.map((child) => (child instanceof Text ? child.data : '')).join('');
    if (/[\p{L}\p{N}]/u.test(own) && isVisible(owner)) {
      const whole = owner.childElementCount < 5 ? textOf(owner) : '';
      const first = children.find((child) => child instanceof Text && hasWords(child.data)) as Text;
      const isPlain = whole.length <= 60 && !hasIconCharacter(whole) && !holdsReadAloud(owner);
      const text = whole && isPlain ? whole : wordsOf(first.data);
      if (text) pieces.push({ text: [...text].slice(0, 60).join('').trim(), owner });
    }
    for (const child of children) if (isElement(child)) visit(child);
  };
  visit(row);
  const rank = ({ text, owner }: (typeof pieces)[number]): number => {
    if (closestTo(owner, 'button, [role~=button]')) return 4;
    if (!/\p{L}/u.test(text) || /\d:\d|\d{4}|\bago\b/.test(text)) return 3;
    return matches(owner, TITLES) ? 0 : 1;
  };
  return pieces.sort((a, b) => rank(a) - rank(b));
}

/** Ways to say "the one of these with that text". Text in `apartFrom` would say nothing new. */
export function withText(
  row: Element,
  finder: Finder,
  searchIndex: SearchIndex,
  apartFrom?: Element,
): LocatorStep[][] {
  return searchIndex
    .remember('pieces', row, () => piecesOf(row))
    .filter(({ owner }) => !apartFrom || !encloses(apartFrom, owner))
    .slice(0, 3)
    .flatMap(({ text: pattern }): LocatorStep[][] => [
      [find(finder), { kind: 'filter', pattern }],
      [find(finder), { kind: 'has', steps: [find({ by: 'text', pattern })], negated: false }],
    ]);
}

const hasTwin = (element: Element): boolean =>
  [element.previousElementSibling, element.nextElementSibling].some(
    (other) => other && tagOf(other) === tagOf(element),
  );

/** Ways to name what an element is in: as a person would, and failing that by CSS. The nearest come first. */
export function* placesAround(
  element: Element,
  searchIndex: SearchIndex,
  byCss: boolean,
): Generator<LocatorStep[]> {
  const holders = holdersOf(element).filter((holder) => !matches(holder, 'html, body'));
  for (const holder of holders) {
    const role = tellingRoleOf(holder) ?? '';
    if (byCss) {
      const finders = cssFinders(holder);
      yield* finders.slice(0, -1).map((finder) => [find(finder)]);
      const kind = finders.find((one) => 'expression' in one && one.expression.startsWith('.'));
      if (hasTwin(holder))
        yield* withText(holder, kind ?? (finders.at(-1) as Finder), searchIndex, element);
      continue;
    }
    const named = searchIndex.remember('place', holder, () => [
      ...(role === 'group' || role === 'radiogroup' || role === 'list' || REGIONS.test(role)
        ? byRoleAndName(holder)
        : []),
      ...byTestId(holder),
    ]);
    yield* named.map((finder) => [find(finder)]);
    if (REGIONS.test(role)) yield byRole(holder).map(find);
    const kind = ROWS.test(role) ? byRole(holder)[0] : byTestId(holder)[0];
    if (kind) yield* withText(holder, kind, searchIndex, element);
  }
}
