import { selectDeep } from '../dom/deep-search';
import { attributeOf, lineageOf } from '../dom/tree';
import { rawTextOf, spellingsOf, transformed } from '../seeing/text';
import { isRendered, isVisible } from '../seeing/visible';
import { accessibleNameOf, hasAriaName, isPlainlyNamed, NAMED_BY_CONTENT } from './accessible-name';
import { captionNamer } from './captions';
import type { Kind } from './kind';
import { roleOf, selectorFor, usualNameOf } from './role-of';

/** What is hidden from assistive technology has no role. */
export function isExposed(element: Element): boolean {
  if (lineageOf(element).some((ancestor) => attributeOf(ancestor, 'aria-hidden') === 'true')) {
    return false;
  }
  // An empty live region has no size, but is there.
  return isRendered(element) || isVisible(element);
}

export function role(given: string): Kind {
  const name = usualNameOf(given);
  const isByContent = NAMED_BY_CONTENT.has(name);
  return {
    noun: given,
    candidates: (scope) =>
      selectDeep(scope, selectorFor(name)).filter((element) => roleOf(element) === name),
    namer: (couldPass) => (element) => {
      if (!isByContent) return [accessibleNameOf(element)];
      const isPlain = isPlainlyNamed(element) && !attributeOf(element, 'id') && name !== 'option';
      if (isPlain) return captionNamer(couldPass)(element);
      const accessible = accessibleNameOf(element);
      const { textTransform } = getComputedStyle(element);
      return [accessible, transformed(accessible, textTransform, element, '')];
    },
    fallbackNamer: (couldPass) => (element) => {
      if (!isByContent || hasAriaName(element)) return [];
      // A style sheet may add to a plain text, which is too costly to look for at first.
      if (isPlainlyNamed(element)) return [accessibleNameOf(element)];
      // Its name may also hold words for screen readers, or the letter that draws an icon.
      return couldPass(rawTextOf(element)) ? spellingsOf(element) : [];
    },
  };
}
