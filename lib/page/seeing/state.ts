import { propertyOf } from '../dom/properties';
import {
  attributeOf,
  closestTo,
  focusedElement,
  lineageOf,
  matches,
  shadowOf,
  tagOf,
  textContentOf,
} from '../dom/tree';
import {
  controlOf,
  DROP_DOWNS,
  FIELDS,
  fieldsIn,
  isEditor,
  isFormAssociated,
  isReadOnly,
  isToggle,
  segmentsIn,
} from './controls';

export function isEnabled(element: Element): boolean {
  if (element instanceof HTMLOptionElement && element.closest('select:disabled')) return false;
  if (matches(element, ':disabled')) return false;
  return !lineageOf(element).some((ancestor) =>
    matches(ancestor, 'button:disabled, [aria-disabled="true"]'),
  );
}

/** A label is as enabled as its control, and a component as the control that it keeps inside. */
export function isControlEnabled(element: Element): boolean {
  const isComponent = tagOf(element).includes('-');
  if (isComponent && matches(element, '[disabled]:not([disabled=false])')) return false;
  return isEnabled(element) && isEnabled(controlOf(element));
}

/** Whether a person could change its value. */
export function isEditable(element: Element): boolean {
  const control = controlOf(element);
  if (!isEnabled(control) || isReadOnly(control)) return false;
  if (control instanceof HTMLElement && control.hasAttribute('contenteditable'))
    return control.isContentEditable;
  const isField = matches(control, FIELDS) || isEditor(control) || isFormAssociated(control);
  return isField || segmentsIn(control).some(isEditable);
}

export function isFocused(element: Element): boolean {
  const focused = focusedElement();
  if (!focused) return false;
  return focused === element || (!!shadowOf(element) && lineageOf(focused).includes(element));
}

const STATE_ATTRIBUTES = ['aria-checked', 'aria-selected', 'aria-pressed'];

/** What holds the checked state for a match: its control, or the one toggle that it wraps. */
export function toggleOf(element: Element): Element {
  const control = controlOf(element);
  if (STATE_ATTRIBUTES.some((name) => attributeOf(control, name) !== null)) return control;
  const [only, ...others] = fieldsIn(control);
  const isSole = only && others.length === 0 && (isToggle(only) || matches(only, '[aria-checked]'));
  return isSole ? only : control;
}

/** Neither checked nor unchecked, as a box over several others can be. */
export const isMixed = (toggle: Element): boolean =>
  matches(
    toggle,
    'input[type=checkbox i]:indeterminate, [aria-checked=mixed], [aria-pressed=mixed]',
  );

/** `undefined` for an element that has no such state. */
export function checkedStateOf(element: Element): boolean | undefined {
  const toggle = toggleOf(element);
  if (isToggle(toggle)) return toggle.checked;
  if (toggle instanceof HTMLOptionElement) return toggle.selected;
  const declared = STATE_ATTRIBUTES.map((name) => attributeOf(toggle, name)).find(
    (value) => value !== null,
  );
  if (declared !== undefined) return declared === 'true';
  const own = tagOf(toggle).includes('-') ? propertyOf(toggle, 'checked') : undefined;
  if (typeof own === 'boolean') return own;
  // ARIA lets these leave the attribute out while they are off.
  return matches(toggle, '[role~=checkbox], [role~=radio], [role~=switch], [role~=option]')
    ? false
    : undefined;
}

const namesOf = (input: Element): (string | null)[] => [
  ...Array.from((input as HTMLInputElement).labels ?? [], textContentOf),
  ...['name', 'id', 'placeholder', 'aria-label'].map((name) => attributeOf(input, name)),
];

/** Search boxes claim to be new passwords, to keep the browser's suggestions away. */
function isForSearching(input: Element): boolean {
  return (
    matches(input, '[type=search i], [list], [aria-autocomplete], [role~=searchbox]') ||
    !!closestTo(input, `search, [role~=search], ${DROP_DOWNS}`) ||
    namesOf(input).some((name) => /search|filter|find|query|^q$/i.test(name ?? ''))
  );
}

/** Also a password that the page shows as text. */
export const isPassword = (element: Element): boolean =>
  matches(element, 'input[type=password i]') ||
  (matches(element, 'input[autocomplete$="-password" i]') && !isForSearching(element));

/** Also a box that is only called a password, as one is while its "Show" button is on. */
export function isSecret(element: Element): boolean {
  if (isPassword(element)) return true;
  if (!matches(element, 'input:is(:not([type]), [type=text i])')) return false;
  return namesOf(element).some((name) =>
    /(pass(word|phrase|wd)|\bpwd)[\s\d*:\]]*$/i.test(name ?? ''),
  );
}
