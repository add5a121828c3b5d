import type { Pattern } from '../../bridge/locator';
import { readingTest, showsText } from './pattern';
import { TextReader } from './text';
import { isVisible } from './visible';

/** The text that a person sees in an element: none of a hidden one's own, and its buttons' captions. */
export function visibleSpellingsOf(element: Element): string[] {
  const reader = new TextReader({ withCaptions: true });
  return isVisible(element) ? reader.spellingsOf(element) : reader.showingThrough(element);
}

export const showsVisibleText = (element: Element, pattern: Pattern, partly: boolean): boolean =>
  (isVisible(element) && showsText(element, pattern, partly)) ||
  visibleSpellingsOf(element).some(readingTest(pattern, partly));
