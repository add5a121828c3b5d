import { isElement, lineageOf, type Scope } from '../dom/tree';
import type { TextTest } from '../seeing/pattern';
import { rawTextOf } from '../seeing/text';

/** The innermost elements whose whole text passes. */
export function findByText(scope: Scope, test: TextTest): Element[] {
  const start = isElement(scope) ? scope : document.documentElement;
  const found: Element[] = [];
  const aboveAMatch = new Set<Element>();
  if (!start) return found;
  rawTextOf(start, (element, text) => {
    if (aboveAMatch.has(element) || !test(text)) return;
    found.push(element);
    for (const ancestor of lineageOf(element)) aboveAMatch.add(ancestor);
  });
  return found;
}
