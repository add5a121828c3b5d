import { distance } from 'fastest-levenshtein';
import { normalizeSpace } from '../../base/text/normalize-space';
import { splitSelector } from '../../base/text/split-selector';
import type { Finder, Step } from '../../bridge/locator';
import { isNotYet } from '../answer';
import { descendantsOf } from '../dom/deep-search';
import { attributeOf, type Scope } from '../dom/tree';
import { textOf } from '../seeing/text';
import { isVisible } from '../seeing/visible';
import { kindOf, locate } from '../selectors/locate';
import { findByText } from '../selectors/text';
import { describeElement } from './describe-element';

const MOST_SHOWN = 5;

/** 0 for the same words, and `Infinity` for text that has nothing to do with them. */
function unlikeness(wanted: string, name: string): number {
  const [a, b] = [wanted, name].map((text) => normalizeSpace(text).toLowerCase()) as [
    string,
    string,
  ];
  if (b === '' || b.length > a.length + 60) return Infinity;
  if (b.includes(a) || (b.length > 2 && a.includes(b))) return Math.abs(a.length - b.length) / 100;
  const edits = distance(a, b);
  return edits <= Math.max(2, a.length / 3) && edits < a.length ? edits : Infinity;
}

function ranked(
  elements: Element[],
  wanted: string,
  namesOf: (of: Element) => string[],
): Element[] {
  return elements
    .map((element) => ({
      element,
      score: Math.min(...namesOf(element).map((name) => unlikeness(wanted, name))),
    }))
    .filter(({ score }) => score < Infinity)
    .sort((a, b) => a.score - b.score)
    .map(({ element }) => element);
}

function resembling(scope: Scope, finder: Finder): Element[] {
  if ('expression' in finder) {
    const lastWord = splitSelector(finder.expression, /[\s>+~]/).at(-1) ?? '';
    const [, mark, name] = (finder.by === 'css' && /([#.])([\w-]+)/.exec(lastWord)) || [];
    if (!name) return [];
    const attribute = mark === '#' ? 'id' : 'class';
    return ranked(descendantsOf(scope), name, (element) =>
      (attributeOf(element, attribute) ?? '').split(/\s+/),
    );
  }
  const kind = kindOf(finder);
  const wanted = finder.pattern;
  if (typeof wanted !== 'string') return kind?.candidates(scope) ?? [];
  const similarText = findByText(scope, (text) => unlikeness(wanted, text) < Infinity);
  const byText = ranked(similarText, wanted, (element) => [textOf(element)]);
  if (!kind) return byText;
  const byName = ranked(
    kind.candidates(scope),
    wanted,
    kind.namer(() => true),
  );
  // Failing that, the same words on another kind of element: a link taken for a button.
  return byName.length > 0 ? byName : byText;
}

export function listElements(heading: string, elements: Element[]): string[] {
  if (elements.length === 0) return [];
  const lines = elements
    .slice(0, MOST_SHOWN)
    .map((element) => `  ${describeElement(element)}${isVisible(element) ? '' : '   (hidden)'}`);
  const more = elements.length - MOST_SHOWN;
  return [heading, ...lines, ...(more > 0 ? [`  and ${more} more`] : [])];
}

/** The first step that finds nothing: what it looked in, and what is there that resembles its goal. */
function firstMiss(steps: Step[]): { before?: Element[]; similar: Element[]; isSearch?: boolean } {
  let before: Element[] | undefined;
  for (const [index, step] of steps.entries()) {
    const found = locate(steps.slice(0, index + 1));
    if (!isNotYet(found) && found.length > 0) {
      before = found;
      continue;
    }
    if (step.kind !== 'find') return { before, similar: before ?? [] };
    const scopes = before?.slice(0, 20) ?? [document];
    const similar = [...new Set(scopes.flatMap((scope) => resembling(scope, step.finder)))];
    return { before, similar, isSearch: true };
  }
  return { similar: [] };
}

export const elementsLike = (steps: Step[]): Element[] => firstMiss(steps).similar;

/** Lines that help to see why nothing matched. Costly, so run once, after the wait. */
export function nearMisses(steps: Step[]): string[] {
  const { before, similar, isSearch } = firstMiss(steps);
  if (similar.length > 0 || !isSearch) return listElements('Near misses:', similar);
  const shown = before?.[0] ?? document.body;
  const text = shown ? textOf(shown) : '';
  if (text === '') return [];
  return [`${before ? 'Text there' : 'Page text'}: ${text.slice(0, 200)}${text[200] ? '…' : ''}`];
}
