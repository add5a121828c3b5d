import { textContentOf } from '../dom/tree';
import type { TextTest } from '../seeing/pattern';
import { TextReader, transformed } from '../seeing/text';
import { accessibleNameOf, isPlainlyNamed } from './accessible-name';

/** What a button or link is called: its text, and its accessible name. */
export function captionsOf(element: Element): string[] {
  if (element instanceof HTMLInputElement) {
    const { value } = element;
    const { textTransform } = getComputedStyle(element);
    return [value, transformed(value, textTransform, element, ''), accessibleNameOf(element)];
  }
  const reader = new TextReader();
  const texts = reader.spellingsOf(element);
  if (isPlainlyNamed(element)) return texts;
  return [...texts, reader.runTogether(element), accessibleNameOf(element)];
}

/** The same, without the cost for the many whose only text is plainly another. */
export const captionNamer =
  (couldPass: TextTest) =>
  (element: Element): string[] =>
    isPlainlyNamed(element) && !couldPass(textContentOf(element)) ? [] : captionsOf(element);
