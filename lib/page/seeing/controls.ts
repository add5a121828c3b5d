import {
  closestTo,
  drawnMatchesIn,
  encloses,
  matches,
  referencesOf,
  shadowOf,
  tagOf,
} from '../dom/tree';
import { boxOf } from './boxes';
import { isVisible } from './visible';

/** Whatever opens a list of choices. */
export const DROP_DOWNS = '[role~=combobox], [aria-haspopup=listbox]';

/** Whatever takes a value, but for custom elements and groups of segments. */
export const FIELDS = `
  input:not([type=hidden], [type=submit], [type=button], [type=reset], [type=image]),
  textarea, select, [contenteditable]:not([contenteditable=false]), ${DROP_DOWNS}, [role~=listbox],
  [role~=textbox], [role~=searchbox], [role~=spinbutton], [role~=slider], [role~=checkbox],
  [role~=radio], [role~=switch]`;

const NOT_FOR_TEXT = ['checkbox', 'radio', 'file', 'submit', 'button', 'reset', 'image', 'hidden'];

export type TextBox = HTMLInputElement | HTMLTextAreaElement;

export const isTextBox = (element: Element): element is TextBox =>
  element instanceof HTMLTextAreaElement ||
  (element instanceof HTMLInputElement && !NOT_FOR_TEXT.includes(element.type));

export const isEditor = (element: Element): element is HTMLElement =>
  element instanceof HTMLElement && element.isContentEditable;

export const isToggle = (element: Element): element is HTMLInputElement =>
  element instanceof HTMLInputElement && (element.type === 'checkbox' || element.type === 'radio');

export const isReadOnly = (element: Element): boolean =>
  matches(element, '[readonly], [aria-readonly=true]');

/** Only a form's controls are ever `:enabled` or `:disabled`. */
export const isFormAssociated = (element: Element): boolean =>
  tagOf(element).includes('-') && matches(element, ':enabled, :disabled');

/** Also a label's target that HTML does not count, such as a `<div role=combobox>`. */
export const labelledBy = (label: HTMLLabelElement): Element | undefined =>
  label.control ?? referencesOf(label, 'for')[0];

/** The fields in an element that are meant for people, without those nested in them. */
export function fieldsIn(element: Element): Element[] {
  const fields = drawnMatchesIn(element, FIELDS).filter(
    (field) => !matches(field, '[aria-hidden=true][tabindex="-1"], [role~=listbox]'),
  );
  return fields.filter(
    (field) => !fields.some((other) => other !== field && encloses(other, field)),
  );
}

/** The one field that a component keeps in its shadow root. */
export function innerFieldOf(host: Element): Element | undefined {
  if (!shadowOf(host)) return undefined;
  const fields = fieldsIn(host);
  return fields.length === 1 ? fields[0] : undefined;
}

/** A label stands for its control, and a component for the field inside it. */
export function controlOf(element: Element): Element {
  const control = (element instanceof HTMLLabelElement && labelledBy(element)) || element;
  if (matches(control, '[aria-checked], [aria-valuenow]')) return control;
  return innerFieldOf(control) ?? control;
}

/** The lists that a drop-down says it opens. */
export const controlledBy = (trigger: Element): Element[] =>
  ['aria-controls', 'aria-owns'].flatMap((name) => referencesOf(trigger, name));

const isSegment = (field: Element): boolean =>
  matches(field, '[role~=spinbutton]') ||
  (field instanceof HTMLInputElement &&
    isTextBox(field) &&
    (field.maxLength > 0 ? field.maxLength <= 6 : boxOf(field).width <= 100));

/** The parts of one value, such as a date or a one-time code, if that is all the element holds. */
export function segmentsIn(group: Element): Element[] {
  const fields = fieldsIn(group).filter(
    (field) => isVisible(field) && !closestTo(field, '[aria-hidden=true]'),
  );
  return fields.length > 1 && fields.every(isSegment) ? fields : [];
}
