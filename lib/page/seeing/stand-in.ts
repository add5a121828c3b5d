import { normalizeSpace } from '../../base/text/normalize-space';
import {
  drawnDescendantsOf,
  drawnMatchesIn,
  drawnParentOf,
  encloses,
  lineageOf,
  matches,
  referencesOf,
  textContentOf,
} from '../dom/tree';
import { boxOf } from './boxes';
import { DROP_DOWNS, FIELDS, fieldsIn, isEditor, isTextBox } from './controls';
import { isCollapsed, isPutAway, isRendered, isSpeck, isTransparent, isVisible } from './visible';

// Libraries hide a real control and draw their own. These find what is drawn, by shape and by ARIA.

/** What holds a page's fields together, and so is never part of one. */
export const BEYOND_A_FIELD = 'html, body, form, fieldset, main, dialog, td, th, [role~=dialog]';

const WIDGETS = `${DROP_DOWNS}, [role~=listbox], [aria-haspopup=true]`;

const isKeptFromSight = (element: Element): boolean =>
  isTransparent(element) || isSpeck(element) || Number(getComputedStyle(element).zIndex) < 0;

/** A field that takes the keys while something else shows its text or its state. */
function isInvisibleInput(field: Element): boolean {
  if (!matches(field, 'input, textarea, [role~=textbox]') || !isRendered(field)) return false;
  const { width, height } = boxOf(field);
  const wrapper = drawnParentOf(field);
  const isWrapped = !!wrapper && wrapper.childElementCount <= 2 && isKeptFromSight(wrapper);
  return Math.min(width, height) <= 4 || isKeptFromSight(field) || isWrapped || !isVisible(field);
}

/** The box in which a page draws what its invisible input holds. */
export function displayBoxOf(field: Element): Element | undefined {
  // A trap for robots is kept from people who use the keyboard, too.
  const isTrap = isTextBox(field) && matches(field, '[tabindex="-1"]:not([role], [type=range])');
  if (isTrap || !isInvisibleInput(field)) return undefined;
  for (const ancestor of lineageOf(field).slice(1)) {
    if (matches(ancestor, BEYOND_A_FIELD)) return undefined;
    const { width, height } = boxOf(ancestor);
    if (
      width > 4 &&
      height > 4 &&
      !(ancestor === drawnParentOf(field) && isKeptFromSight(ancestor))
    ) {
      const isOwn =
        matches(field, '[role], [aria-haspopup]') ||
        fieldsIn(ancestor).every((other) => encloses(other, field) || !isVisible(other));
      return isOwn && isVisible(ancestor) ? ancestor : undefined;
    }
    // Shut like an accordion, where a wrapper that only hides the input would be a speck.
    if (isCollapsed(ancestor) && Math.max(width, height) > 4) return undefined;
  }
  return undefined;
}

function labelsOf(field: Element): Element[] {
  const own = Array.from((field as HTMLInputElement).labels ?? []);
  return [...own, ...referencesOf(field, 'aria-labelledby')];
}

/** Whether a neighbour is another field of the form, with a name or a label of its own. */
function isAnotherField(neighbour: Element, native: Element): boolean {
  const own = labelsOf(native);
  return [neighbour, ...drawnDescendantsOf(neighbour)].some(
    (element) =>
      matches(element, 'select, input[name]:not([type=search]), label') ||
      (own.length > 0 &&
        matches(element, WIDGETS) &&
        labelsOf(element).some((label) => !own.includes(label) && !encloses(neighbour, label))),
  );
}

/** For a widget with no ARIA: whether it repeats the options, or has a box to search them in. */
function mirrors(widget: Element, list: HTMLSelectElement): boolean {
  const inner = [widget, ...drawnDescendantsOf(widget)].filter((part) => !encloses(list, part));
  const texts = new Set(inner.map((part) => normalizeSpace(textContentOf(part))));
  const repeated = Array.from(list.options).filter(({ label }) => label && texts.has(label));
  return (
    repeated.length > 1 ||
    (!encloses(widget, list) &&
      (repeated.some(({ selected }) => selected) || inner.slice(1).some(isTextBox)))
  );
}

/** The drop-down that a page shows in place of a native `<select>`, or of an input for its value. */
export function widgetOf(native: Element): Element | undefined {
  const isList = native instanceof HTMLSelectElement;
  if (!isList && !matches(native, 'input:is([type=hidden], [aria-hidden=true])')) return undefined;
  const isReplaced =
    !isVisible(native) ||
    isSpeck(native) ||
    isPutAway(native) ||
    matches(native, '[aria-hidden=true]');
  if (!isReplaced) return undefined;
  const ancestors = lineageOf(native).slice(1, 4);
  const around = ancestors.find((ancestor) => matches(ancestor, WIDGETS));
  if (around) return isVisible(around) ? around : undefined;
  const neighbours = [native.nextElementSibling, native.previousElementSibling].filter(
    (sibling): sibling is Element =>
      !!sibling && isVisible(sibling) && !isAnotherField(sibling, native),
  );
  const declared = neighbours.find(
    (sibling) => matches(sibling, WIDGETS) || drawnMatchesIn(sibling, WIDGETS).length > 0,
  );
  if (declared || !isList) return declared;
  const parents = ancestors
    .slice(0, 1)
    .filter((parent) => !matches(parent, BEYOND_A_FIELD) && isVisible(parent))
    .filter((parent) => drawnMatchesIn(parent, 'select').length === 1);
  return [...neighbours, ...parents].find((widget) => mirrors(widget, native));
}

/** The rich-text or code editor that a page shows next to a textarea which it has hidden. */
export function editorOf(native: Element): Element | undefined {
  if (!(native instanceof HTMLTextAreaElement) || isRendered(native)) return undefined;
  const neighbours = [native.nextElementSibling, native.previousElementSibling];
  return neighbours
    .flatMap((sibling) =>
      sibling && isVisible(sibling) ? [sibling, ...drawnDescendantsOf(sibling)] : [],
    )
    .find(
      (part) =>
        matches(part, FIELDS) &&
        !matches(part, 'input, [name]') &&
        (isEditor(part) ? isVisible(part) : displayBoxOf(part)),
    );
}

/** The nameless box in which a person types, next to a text field that a page keeps out of reach for its value. */
export function typingBoxOf(native: Element): Element | undefined {
  const isReplaced =
    isTextBox(native) &&
    (!isRendered(native) || (matches(native, '[tabindex="-1"]') && isInvisibleInput(native)));
  if (!isReplaced) return undefined;
  const boxes = [native.nextElementSibling, native.previousElementSibling].flatMap((sibling) =>
    sibling && !isAnotherField(sibling, native) ? fieldsIn(sibling).filter(isVisible) : [],
  );
  const [box] = boxes;
  const isOwn =
    box &&
    boxes.length === 1 &&
    labelsOf(box).length === 0 &&
    !matches(box, '[aria-label], [name]');
  return isOwn && (isTextBox(box) || isEditor(box)) ? box : undefined;
}

/** What a person sees in place of a control that the page keeps out of sight. */
export function standInOf(control: Element): Element | undefined {
  const editor = editorOf(control);
  return editor
    ? (displayBoxOf(editor) ?? editor)
    : (widgetOf(control) ?? displayBoxOf(control) ?? typingBoxOf(control));
}
