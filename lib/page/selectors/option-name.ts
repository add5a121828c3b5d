import { normalizeSpace } from '../../base/text/normalize-space';
import { drawnChildrenOf, isElement, matches, textContentOf } from '../dom/tree';
import { hasWords } from '../seeing/text';

const ICONS = '[aria-hidden=true], [hidden], svg, img, script, style';
/** Emoji, flags and ticks. A sign such as + or $ is part of a name. */
const PICTURES =
  /[\p{Extended_Pictographic}\p{Regional_Indicator}\p{Emoji_Modifier}\p{Co}✓]|\u200d|\ufe0f/gu;

const isWorded = (node: Node): boolean =>
  (node instanceof Text || (isElement(node) && !matches(node, ICONS))) &&
  hasWords(textContentOf(node));

/** As a search's match is, in the middle of a word. */
const isEmphasis = (node: Node): boolean =>
  isElement(node) && matches(node, 'b, strong, mark, em, u');

/** Whether a node goes on the phrase before it. */
const runsOn = (node: Node): boolean =>
  !isElement(node) ||
  isEmphasis(node) ||
  (!matches(node, 'small, div, p') && getComputedStyle(node).display === 'inline');

function firstPhraseOf(element: Element): string {
  const children = drawnChildrenOf(element);
  const worded = children.filter(isWorded);
  const [first] = worded;
  if (!first) return '';
  const standsApart = !runsOn(first) || (worded.every(isElement) && !worded.some(isEmphasis));
  if (standsApart) return firstPhraseOf(first as Element);
  const rest = children.slice(children.indexOf(first));
  const end = rest.findIndex((node) => isWorded(node) && !runsOn(node));
  return rest
    .slice(0, end < 0 ? undefined : end)
    .filter((node) => node instanceof Text || (isElement(node) && !matches(node, ICONS)))
    .map(textContentOf)
    .join('');
}

/** An option's name, without the icon before it or the description after it. */
export const bareNameOf = (option: Element): string =>
  normalizeSpace(firstPhraseOf(option).replace(PICTURES, ''));
