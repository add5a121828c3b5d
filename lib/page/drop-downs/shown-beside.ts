// Some pickers never change their display box, and list their choices next to themselves.
import {
  closestTo,
  drawnChildrenOf,
  drawnParentOf,
  encloses,
  isElement,
  lineageOf,
  matches,
} from '../dom/tree';
import { FIELDS, fieldsIn } from '../seeing/controls';
import { textOf } from '../seeing/text';
import { isShown } from '../seeing/usable';
import { isSpeck, isVisible } from '../seeing/visible';
import { OPTIONS } from '../selectors/option';
import { findAnyText, findShowing } from '../selectors/text';
import { popupsOf } from './list';
import type { DropDown } from './drop-down';

/** How many boxes out from a picker, or from one of its choices, still count as beside it. */
const NEAR = 3;

/** The sentence of which an element's words are a part, as in "<b>Portland</b> is full". */
export function sentenceAround(part: Element, picker?: Element): string | undefined {
  const isInLine = (node: Node): boolean =>
    isElement(node)
      ? getComputedStyle(node).display === 'inline' && !matches(node, 'button, [role~=button]')
      : node instanceof Text;
  const parent = drawnParentOf(part);
  if (!parent || !isInLine(part)) return undefined;
  const line = drawnChildrenOf(parent).filter(
    (node) => isInLine(node) && !(picker && isElement(node) && encloses(node, picker)),
  );
  const texts = line.map((node) => (isElement(node) ? textOf(node) : (node as Text).data));
  const hasMore = texts.some((text, at) => line[at] !== part && /\p{L}/u.test(text));
  return hasMore ? texts.join(' ') : undefined;
}

/** The places outside any list that show just this name. */
export const standingAlone = (label: string, scope: Element | Document = document): Element[] =>
  findShowing(scope, label).filter(
    (part) => isVisible(part) && !part.closest(OPTIONS) && !sentenceAround(part),
  );

const NOT_A_CHOICE =
  '[role~=listbox], [role~=menu], [role~=alert], [role~=status], [role~=tooltip], [aria-live]';

/** One of several names in a row, as links to the choices are, is no sentence. */
const isAmongNames = (part: Element): boolean =>
  drawnChildrenOf(drawnParentOf(part) ?? part).every((node) =>
    isElement(node)
      ? node.localName === part.localName && node.className === part.className
      : !/\p{L}/u.test(node instanceof Text ? node.data : ''),
  );

const boxShowing = (choice: Element, displayBox: Element): Element =>
  lineageOf(choice)
    .slice(0, NEAR + 1)
    .findLast((part) => !encloses(part, displayBox)) ?? choice;

const isOfAnotherField = (choice: Element, displayBox: Element): boolean =>
  !!closestTo(choice, FIELDS) || fieldsIn(boxShowing(choice, displayBox)).some(isShown);

/** Where a name is shown next to a picker, outside its list and any other field. */
export function shownBeside({ displayBox, trigger }: DropDown, label: string): Element[] {
  const around = lineageOf(displayBox)
    .slice(0, NEAR + 1)
    .at(-1) as Element;
  const lists = popupsOf(trigger);
  return findShowing(around, label).filter(
    (part) =>
      isVisible(part) &&
      !isSpeck(part) &&
      !encloses(displayBox, part) &&
      !closestTo(part, `${OPTIONS}, ${NOT_A_CHOICE}`) &&
      !isOfAnotherField(part, displayBox) &&
      !lists.some((list) => encloses(list, part)) &&
      (!sentenceAround(part, displayBox) || isAmongNames(part)),
  );
}

/** The texts in the box that shows a choice beside a picker. */
export const listedWith = (choice: Element, { displayBox }: DropDown): string[] =>
  findAnyText(boxShowing(choice, displayBox)).filter(isVisible).map(textOf);
