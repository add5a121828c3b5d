import type { Finder, Locator, Pattern, LocatorStep } from '../../bridge/locator';
import { ROLE_WORDS } from './parsing/parse-target';

/** Thrown for what only code can say. */
export class NotInSpec extends Error {}

/** Text as a .spec file writes it. */
export function quoted(text: Pattern): string {
  if (typeof text !== 'string') throw new NotInSpec('a RegExp');
  return `'${text.replace(/[\\']/g, '\\$&').replace(/\r\n?|\n/g, '\\n')}'`;
}

function ordinal(index: number): string {
  if (index < -1) throw new NotInSpec('counting from the end');
  if (index <= 0) return index === 0 ? 'first' : 'last';
  const number = index + 1;
  const isTeen = Math.floor(number / 10) % 10 === 1;
  return `${number}${(!isTeen && [undefined, 'st', 'nd', 'rd'][number % 10]) || 'th'}`;
}

function finderWords(finder: Finder): string {
  if (finder.by === 'xpath') throw new NotInSpec('XPath');
  if ('expression' in finder) return `selector ${quoted(finder.expression)}`;
  if (finder.by !== 'role') return `${finder.by} ${quoted(finder.pattern)}`;
  const { role, pattern } = finder;
  if (ROLE_WORDS.includes(role)) return pattern === undefined ? role : `${role} ${quoted(pattern)}`;
  return `role ${quoted(role)}${pattern === undefined ? '' : ` named ${quoted(pattern)}`}`;
}

/** One `find`, and what narrows it. */
function partWords([first, ...rest]: LocatorStep[], isFrame: boolean): string {
  if (first?.kind !== 'find') throw new NotInSpec('such a query');
  const { finder } = first;
  const nth = rest.at(-1);
  const [filter, ...others] = nth?.kind === 'nth' ? rest.slice(0, -1) : rest;
  const [inner, ...deeper] = filter?.kind === 'has' && !filter.negated ? filter.steps : [];
  const held =
    filter?.kind === 'filter'
      ? quoted(filter.pattern)
      : inner?.kind === 'find' && deeper.length === 0 && finderWords(inner.finder);
  if (others.length > 0 || (filter && (!held || isFrame || finder.by === 'field')))
    throw new NotInSpec('such a query');
  if (isFrame && finder.by !== 'css') throw new NotInSpec('a frame that is not found by CSS');
  return [
    finder.by === 'role' && finder.pattern === undefined && 'the',
    nth?.kind === 'nth' && ordinal(nth.index),
    isFrame ? finderWords(finder).replace('selector', 'frame') : finderWords(finder),
    held && `with ${held}`,
  ]
    .filter(Boolean)
    .join(' ');
}

function partsOf(steps: LocatorStep[], endsInFrame: boolean): string[] {
  const parts: LocatorStep[][] = [];
  for (const step of steps)
    if (step.kind === 'find' || !parts.at(-1)?.push(step)) parts.push([step]);
  return parts.map((part, index) => partWords(part, endsInFrame && index === parts.length - 1));
}

/** A locator in .spec words. `values` go between the element and the places that it is in. */
export function writeTarget({ frames, steps }: Locator, ...values: string[]): string {
  const parts = [...frames.flatMap((frame) => partsOf(frame, true)), ...partsOf(steps, false)];
  const [element, ...places] = parts.reverse();
  return [element, ...values, ...places.map((place) => `in ${place}`)].join(' ');
}
