import { literal } from '../../base/text/literal';
import type { Finder, Locator, Pattern, LocatorStep } from '../../bridge/locator';

const patternCode = (pattern: Pattern): string =>
  typeof pattern === 'string' ? literal(pattern) : `/${pattern.source}/${pattern.flags}`;

function finderCode(finder: Finder): string {
  if ('expression' in finder)
    return finder.by === 'css'
      ? literal(finder.expression)
      : `{ xpath: ${literal(finder.expression)} }`;
  if (finder.by !== 'role') return `{ ${finder.by}: ${patternCode(finder.pattern)} }`;
  const name = finder.pattern === undefined ? '' : `, name: ${patternCode(finder.pattern)}`;
  return `{ role: ${literal(finder.role)}${name} }`;
}

/** @internal */
export const nthCode = (index: number): string =>
  index === 0 ? '.first' : index === -1 ? '.last' : `.at(${index})`;

function stepCode(step: LocatorStep, index: number): string {
  if (step.kind === 'find') return `${index > 0 ? '.find' : ''}(${finderCode(step.finder)})`;
  if (step.kind === 'filter') return `.filter({ text: ${patternCode(step.pattern)} })`;
  if (step.kind === 'nth') return nthCode(step.index);
  const [inner] = step.kind === 'has' ? step.steps : [];
  if (inner?.kind === 'find') return `.filter({ has: ${finderCode(inner.finder)} })`;
  throw new TypeError(`A chosen selector has no step "${step.kind}".`);
}

/** @internal The code for a locator that was chosen from a page. */
export const writeQuery = ({ frames, steps }: Locator): string =>
  `$${[...frames, steps].map((part) => part.map(stepCode).join('')).join('.frame()')}`;
