import type { Pattern } from '../../bridge/locator';
import { selectDeep } from '../dom/deep-search';
import { isElement, lineageOf, type Scope } from '../dom/tree';
import {
  couldBeWholeText,
  couldMatch,
  couldShowTest,
  readingTest,
  type TextTest,
} from '../seeing/pattern';
import { CAPTIONED_INPUTS, captionOf, rawTextOf, textReader } from '../seeing/text';
import { isVisible } from '../seeing/visible';

/** The innermost elements that show this whole text or, if none is visible, the buttons with that caption. */
export function findShowing(scope: Scope, pattern: Pattern): Element[] {
  const couldShow = couldShowTest(pattern);
  const test = readingTest(pattern);
  const couldHold =
    typeof pattern === 'string'
      ? (element: Element): boolean => couldBeWholeText(element, pattern)
      : couldMatch(pattern.source);
  const found = findByText(scope, test, (raw, element) => couldShow(raw) && couldHold(element));
  if (found.some(isVisible)) return found;
  const buttons = selectDeep(scope, CAPTIONED_INPUTS).filter(
    (input) => test(captionOf(input) ?? '') && isVisible(input),
  );
  return [...buttons, ...found];
}

/** The innermost elements whose whole text passes. `couldPass` spares most of them a closer look. */
export function findByText(
  scope: Scope,
  test: TextTest,
  couldPass: (raw: string, element: Element) => boolean = () => true,
): Element[] {
  const start = isElement(scope) ? scope : document.documentElement;
  const found: Element[] = [];
  const aboveAMatch = new Set<Element>();
  const reader = textReader();
  if (!start) return found;
  rawTextOf(start, (element, raw) => {
    if (
      aboveAMatch.has(element) ||
      !couldPass(raw, element) ||
      !reader.spellingsOf(element).some(test)
    )
      return;
    found.push(element);
    // A hidden match is no part of a visible ancestor's text, which may match in its own right.
    const isHidden = !isVisible(element);
    for (const ancestor of lineageOf(element)) {
      if (isHidden && isVisible(ancestor)) break;
      aboveAMatch.add(ancestor);
    }
  });
  return found;
}

/** The innermost elements that show any text, which is all that marks the rows of some lists. */
export const findAnyText = (scope: Scope): Element[] =>
  findByText(scope, (text) => text.trim() !== '');
