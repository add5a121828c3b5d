import { withoutInvisibles } from '../../base/text/invisibles';
import { normalizeSpace } from '../../base/text/normalize-space';
import { quote } from '../../base/text/quote';
import type { Pattern, LocatorStep } from '../../bridge/locator';
import { done, isNotYet, notYet, type Answer } from '../answer';
import { inDrawnOrder } from '../seeing/drawn-order';
import { showsText } from '../seeing/pattern';
import { textOf } from '../seeing/text';
import { isRendered, isVisible } from '../seeing/visible';
import { locate, noSuchElement } from '../selectors/locate';

const MOST_SHOWN = 20;

/** An empty item has no size, and still has its place in the list. */
const shownAmong = (found: Element[]): Element[] =>
  inDrawnOrder(
    found.filter((element) => isVisible(element) || (isRendered(element) && !textOf(element))),
  );

export function texts(args: { steps: LocatorStep[] }): Answer<string[]> {
  const found = locate(args.steps);
  return isNotYet(found)
    ? found
    : done(shownAmong(found).map((element) => normalizeSpace(withoutInvisibles(textOf(element)))));
}

/** Whole texts are those of all the elements. Parts are in some of them, in order. */
function showTexts(elements: Element[], patterns: Pattern[], partly: boolean): boolean {
  let matched = 0;
  for (const element of elements) {
    const pattern = patterns[matched];
    if (pattern !== undefined && showsText(element, pattern, partly)) matched++;
    else if (!partly) return false;
  }
  return matched === patterns.length;
}

export function expectTexts(
  steps: LocatorStep[],
  found: Element[],
  { patterns, partly }: { patterns: Pattern[]; partly: boolean },
  negated: boolean,
): Answer<null> {
  if (found.length === 0 && patterns.length > 0) return noSuchElement(steps);
  const shown = shownAmong(found);
  if (showTexts(shown, patterns, partly) !== negated) return done(null);
  const listed = shown.slice(0, MOST_SHOWN).map((element) => quote(textOf(element)));
  if (shown.length > MOST_SHOWN) listed.push(`and ${shown.length - MOST_SHOWN} more`);
  const hidden = found.length - shown.length;
  return notYet(`the texts were [${listed.join(', ')}]${hidden ? `, with ${hidden} hidden` : ''}`);
}
