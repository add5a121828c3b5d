import { distance } from 'fastest-levenshtein';
import { normalizeSpace } from '../../base/text/normalize-space';
import { quote } from '../../base/text/quote';
import { splitSelector } from '../../base/text/split-selector';
import type { Finder, LocatorStep } from '../../bridge/locator';
import { isNotYet } from '../answer';
import { descendantsOf } from '../dom/deep-search';
import { attributeOf, type Scope } from '../dom/tree';
import { textOf } from '../seeing/text';
import { isVisible } from '../seeing/visible';
import { kindOf, locate } from '../selectors/locate';
import { findByText } from '../selectors/text';
import { blame } from './blame';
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

/** An element that resembles what was looked for, with the selector that would have found it. */
interface Miss {
  element: Element;
  advice?: string;
}

function ranked(
  elements: Element[],
  wanted: string,
  namesOf: (of: Element) => string[],
): (Miss & { name: string })[] {
  return elements
    .flatMap((element) =>
      namesOf(element)
        .map((name) => ({ element, name: normalizeSpace(name), score: unlikeness(wanted, name) }))
        .sort((a, b) => a.score - b.score)
        .slice(0, 1),
    )
    .filter(({ score }) => score < Infinity)
    .sort((a, b) => a.score - b.score);
}

/** A name that the element's own line shows as its text needs no repeating. */
function adviceFor(finder: Finder, element: Element, name: string): string | undefined {
  if (describeElement(element).includes(`>${quote(name).slice(1, -1)}<`)) return undefined;
  const key = finder.by === 'role' ? `role: ${quote(finder.role)}, name` : finder.by;
  return `{ ${key}: ${quote(name)} }`;
}

function resembling(scope: Scope, finder: Finder): Miss[] {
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
  const candidates = kind?.candidates(scope) ?? [];
  const namers = [kind?.namer, kind?.fallbackNamer].flatMap((namer) => namer?.(() => true) ?? []);
  const namesOf = (element: Element): string[] => namers.flatMap((namer) => namer(element));
  const advised = ({ element, name }: { element: Element; name?: string }, at: number): Miss => ({
    element,
    advice: name && at < MOST_SHOWN ? adviceFor(finder, element, name) : undefined,
  });
  if (typeof wanted !== 'string')
    return candidates.map((element, at) => {
      const names = wanted && at < MOST_SHOWN ? namesOf(element).map(normalizeSpace) : [];
      return advised({ element, name: names.find(Boolean) }, at);
    });
  const byName = ranked(candidates, wanted, namesOf).map(advised);
  if (byName.length > 0) return byName;
  // Failing that, the same words on another kind of element: a link taken for a button.
  const similarText = findByText(scope, (text) => unlikeness(wanted, text) < Infinity);
  return ranked(similarText, wanted, (element) => [textOf(element)]);
}

function listMisses(heading: string, misses: Miss[]): string[] {
  if (misses.length === 0) return [];
  const lines = misses.slice(0, MOST_SHOWN).map(({ element, advice }) => {
    const notes = [describeElement(element), advice, !isVisible(element) && '(hidden)'];
    return `  ${notes.filter(Boolean).join('   ')}`;
  });
  const more = misses.length - MOST_SHOWN;
  return [heading, ...lines, ...(more > 0 ? [`  and ${more} more`] : [])];
}

const asMisses = (elements: Element[] = []): Miss[] => elements.map((element) => ({ element }));

export const listElements = (heading: string, elements: Element[]): string[] =>
  listMisses(heading, asMisses(elements));

/** The first step that finds nothing: what it looked in, and what is there that resembles its goal. */
function firstMiss(steps: LocatorStep[]): { at?: number; before?: Element[]; similar: Miss[] } {
  let before: Element[] | undefined;
  const fork = steps.findLastIndex(({ kind }) => kind === 'or');
  for (const [at, step] of steps.entries()) {
    if (at < fork) continue;
    const found = locate(steps.slice(0, at + 1));
    if (!isNotYet(found) && found.length > 0) {
      before = found;
      continue;
    }
    if (step.kind === 'or')
      return {
        at,
        similar: [steps.slice(0, at), step.steps].flatMap((side) => firstMiss(side).similar),
      };
    if (step.kind !== 'find') return { at, before, similar: asMisses(before) };
    const scopes = before?.slice(0, 20) ?? [document];
    const all = scopes.flatMap((scope) => resembling(scope, step.finder));
    return { at, before, similar: [...new Map(all.map((miss) => [miss.element, miss])).values()] };
  }
  return { similar: [] };
}

export const elementsLike = (steps: LocatorStep[]): Element[] =>
  firstMiss(steps).similar.map(({ element }) => element);

/** What helps to see why nothing matched. Costly, so run once, after the wait. */
export function nearMisses(steps: LocatorStep[]): { reason?: string; lines: string[] } {
  const { at, before, similar } = firstMiss(steps);
  if (at === undefined) return { lines: [] };
  const reason = blame(steps, at, before?.length ?? 0);
  if (similar.length > 0) return { reason, lines: listMisses('Near misses:', similar) };
  const shown = before?.[0] ?? document.body;
  const text = shown ? textOf(shown) : '';
  const line = `${before ? 'Text there' : 'Page text'}: ${text.slice(0, 200)}${text[200] ? '…' : ''}`;
  return { reason, lines: text ? [line] : [] };
}
