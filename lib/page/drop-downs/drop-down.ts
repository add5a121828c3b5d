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
  trigger: Element;
  /** The box that shows the choice. */
  displayBox: Element;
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
export const triggerIn = (widget: Element): Element =>
  [DROP_DOWNS, 'input, button, a[href], [tabindex]']
    .flatMap((selector) =>
      [widget, ...drawnDescendantsOf(widget)].filter((part) => matches(part, selector)),
    )
    .find(isShown) ?? widget;

/** An input's choice is drawn beside it, in a box that holds no other field. */
function boxAround(input: Element): Element {
  let displayBox = input;
  for (const ancestor of lineageOf(input).slice(1, 6)) {
    const others = fieldsIn(ancestor).filter(
      (other) =>
        !encloses(other, input) && isVisible(other) && !closestTo(other, '[role~=listbox]'),
    );
    if (matches(ancestor, BEYOND_A_FIELD) || others.length > 0) break;
    // Tags wrap onto more lines, so only a border or a label shows where the field ends.
    if (displayBox !== input && drawnMatchesIn(ancestor, 'label').length > 0) break;
    displayBox = ancestor;
    const { borderBottomWidth, boxShadow } = getComputedStyle(ancestor);
    if (parseFloat(borderBottomWidth) > 0 || boxShadow !== 'none') break;
  }
  return displayBox;
}

function nativeBehind(trigger: Element): HTMLSelectElement | undefined {
  return lineageOf(trigger)
    .slice(0, 5)
    .flatMap((ancestor) => selectAll(ancestor, 'select') as HTMLSelectElement[])
    .find((list) => {
      const widget = widgetOf(list);
      return widget && encloses(widget, trigger);
    });
}

export function dropDownOf(control: Element): DropDown {
  const widget = widgetOf(control);
  const trigger = widget ? triggerIn(widget) : (closestTo(control, DROP_DOWNS) ?? control);
  const native = control instanceof HTMLSelectElement ? control : nativeBehind(trigger);
  const displayBox =
    (native && widgetOf(native)) ?? (isTextBox(trigger) ? boxAround(trigger) : trigger);
  return { trigger, displayBox, native };
}

const isMarked = (option: Element): boolean =>
  !!closestTo(option, '[aria-selected=true], [aria-checked=true]');

/** Whether the list itself says that an option is chosen. Some mark the one under the mouse so. */
export const isMarkedChosen = (option: Element): boolean =>
  isMarked(option) || drawnMatchesIn(option, 'input:checked').length > 0;

/** A list that is always open, and has no trigger. */
export const isPlainList = ({ trigger }: DropDown): boolean =>
  matches(trigger, '[role~=listbox]:not([aria-expanded], [aria-haspopup])');

/** Lists, labels and announcements lie in a drop-down's box too, and are not its choice. */
const isBesideTheChoice = (part: Element, { displayBox, trigger }: DropDown): boolean =>
  (isSpeck(part) && hasArea(boxOf(part))) ||
  (matches(part, 'label, legend, select, [aria-live], [role~=alert]') &&
    !encloses(part, trigger)) ||
  referencesOf(trigger, 'aria-describedby').includes(part) ||
  (matches(part, '[role~=listbox]') &&
    controlledBy(trigger).some((popup) => encloses(popup, part))) ||
  hangsOutOf(displayBox, part);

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

const hangsOutOf = (displayBox: Element, part: Element): boolean =>
  hasArea(boxOf(part)) && !isInside(middleOf(boxOf(part)), boxOf(displayBox));

/** Each piece of text that a drop-down shows: its choices, or its placeholder. */
export function shownTextsOf(dropDown: DropDown): string[] {
  const { displayBox, trigger } = dropDown;
  if (isPlainList(dropDown))
    return drawnMatchesIn(displayBox, OPTIONS).filter(isMarkedChosen).map(textOf);
  return partsOfChoiceIn(displayBox, dropDown)
    .filter((part) => !isTextBox(part) && isVisible(part))
    .map((part) =>
      drawnChildrenOf(part)
        .map((child) => (child instanceof Text ? child.data : ''))
        .join(''),
    )
    .map((text) => normalizeSpace(text.replace(/\p{Cf}/gu, '')))
    .filter((text) => /[\p{L}\p{N}]/u.test(text) && text !== attributeOf(trigger, 'aria-label'));
}

export const shownChoiceOf = (dropDown: DropDown): string => shownTextsOf(dropDown).join(', ');
