import { normalizeSpace } from '../../base/text/normalize-space';
import {
  attributeOf,
  closestTo,
  drawnChildrenOf,
  drawnDescendantsOf,
  drawnMatchesIn,
  encloses,
  isElement,
  lineageOf,
  matches,
  referencesOf,
  selectAll,
} from '../dom/tree';
import { boxOf, hasArea, isInside, middleOf } from '../seeing/boxes';
import { controlledBy, DROP_DOWNS, fieldsIn, isTextBox } from '../seeing/controls';
import { BEYOND_A_FIELD, widgetOf } from '../seeing/stand-in';
import { textOf } from '../seeing/text';
import { isShown } from '../seeing/usable';
import { isSpeck, isVisible } from '../seeing/visible';
import { OPTIONS } from '../selectors/option';

/** The parts of a drop-down that a page has built itself. */
export interface DropDown {
  /** What takes the focus, and says whether the list is open. */
  opener: Element;
  /** The box that shows the choice. */
  face: Element;
  /** The `<select>` that it stands in for, if any. */
  native?: HTMLSelectElement;
}

export const isDropDown = (control: Element): boolean =>
  matches(control, `select, [role~=listbox], ${DROP_DOWNS}`) ||
  !!widgetOf(control) ||
  (isTextBox(control) &&
    (matches(control, '[aria-autocomplete=list], [aria-autocomplete=both]') ||
      !!closestTo(control, DROP_DOWNS)));

/** A text box that does not say that it has a list, though it may offer one as text is entered. */
export const isPlainBox = (control: Element): boolean =>
  matches(control, 'input:not([aria-haspopup], [aria-expanded])') &&
  /^(text|search|email|url|tel)$/.test((control as HTMLInputElement).type) &&
  !isDropDown(control);

/** The part of a widget that takes the focus. */
export const openerIn = (widget: Element): Element =>
  [DROP_DOWNS, 'input, button, a[href], [tabindex]']
    .flatMap((selector) =>
      [widget, ...drawnDescendantsOf(widget)].filter((part) => matches(part, selector)),
    )
    .find(isShown) ?? widget;

/** An input's choice is drawn beside it, in a box that holds no other field. */
function boxAround(input: Element): Element {
  let face = input;
  for (const ancestor of lineageOf(input).slice(1, 6)) {
    const others = fieldsIn(ancestor).filter(
      (other) =>
        !encloses(other, input) && isVisible(other) && !closestTo(other, '[role~=listbox]'),
    );
    if (matches(ancestor, BEYOND_A_FIELD) || others.length > 0) break;
    // Tags wrap onto more lines, so only a border or a label shows where the field ends.
    if (face !== input && drawnMatchesIn(ancestor, 'label').length > 0) break;
    face = ancestor;
    const { borderBottomWidth, boxShadow } = getComputedStyle(ancestor);
    if (parseFloat(borderBottomWidth) > 0 || boxShadow !== 'none') break;
  }
  return face;
}

function nativeBehind(opener: Element): HTMLSelectElement | undefined {
  return lineageOf(opener)
    .slice(0, 5)
    .flatMap((ancestor) => selectAll(ancestor, 'select') as HTMLSelectElement[])
    .find((list) => {
      const widget = widgetOf(list);
      return widget && encloses(widget, opener);
    });
}

export function dropDownOf(control: Element): DropDown {
  const widget = widgetOf(control);
  const opener = widget ? openerIn(widget) : (closestTo(control, DROP_DOWNS) ?? control);
  const native = control instanceof HTMLSelectElement ? control : nativeBehind(opener);
  const face = (native && widgetOf(native)) ?? (isTextBox(opener) ? boxAround(opener) : opener);
  return { opener, face, native };
}

const isMarked = (option: Element): boolean =>
  !!closestTo(option, '[aria-selected=true], [aria-checked=true]');

/** Whether the list itself says that an option is chosen. Some mark the one under the mouse so. */
export const isMarkedChosen = (option: Element): boolean =>
  isMarked(option) || drawnMatchesIn(option, 'input:checked').length > 0;

/** A list that is always open, and has no opener. */
export const isPlainList = ({ opener }: DropDown): boolean =>
  matches(opener, '[role~=listbox]:not([aria-expanded], [aria-haspopup])');

/** Lists, labels and announcements lie in a drop-down's box too, and are not its choice. */
const isBesideTheChoice = (part: Element, { face, opener }: DropDown): boolean =>
  (isSpeck(part) && hasArea(boxOf(part))) ||
  (matches(part, 'label, legend, select, [aria-live], [role~=alert]') && !encloses(part, opener)) ||
  referencesOf(opener, 'aria-describedby').includes(part) ||
  (matches(part, '[role~=listbox]') &&
    controlledBy(opener).some((popup) => encloses(popup, part))) ||
  hangsOutOf(face, part);

/** It does not look into what is left out, which may be a list of hundreds. */
const partsOfChoiceIn = (part: Element, dropDown: DropDown): Element[] => [
  part,
  ...drawnChildrenOf(part)
    .filter(isElement)
    .filter(
      (child) => getComputedStyle(child).display !== 'none' && !isBesideTheChoice(child, dropDown),
    )
    .flatMap((child) => partsOfChoiceIn(child, dropDown)),
];

const hangsOutOf = (face: Element, part: Element): boolean =>
  hasArea(boxOf(part)) && !isInside(middleOf(boxOf(part)), boxOf(face));

/** Each piece of text that a drop-down shows: its choices, or its placeholder. */
export function shownTextsOf(dropDown: DropDown): string[] {
  const { face, opener } = dropDown;
  if (isPlainList(dropDown))
    return drawnMatchesIn(face, OPTIONS).filter(isMarkedChosen).map(textOf);
  return partsOfChoiceIn(face, dropDown)
    .filter((part) => !isTextBox(part) && isVisible(part))
    .map((part) =>
      drawnChildrenOf(part)
        .map((child) => (child instanceof Text ? child.data : ''))
        .join(''),
    )
    .map((text) => normalizeSpace(text.replace(/\p{Cf}/gu, '')))
    .filter((text) => /[\p{L}\p{N}]/u.test(text) && text !== attributeOf(opener, 'aria-label'));
}

export const shownChoiceOf = (dropDown: DropDown): string => shownTextsOf(dropDown).join(', ');
