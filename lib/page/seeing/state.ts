import { attributeOf, focusedElement, lineageOf, matches, shadowOf } from '../dom/tree';

export function isEnabled(element: Element): boolean {
  if (element instanceof HTMLOptionElement && element.closest('select:disabled')) return false;
  if (matches(element, ':disabled')) return false;
  return !lineageOf(element).some((ancestor) =>
    matches(ancestor, 'button:disabled, [aria-disabled="true"]'),
  );
}

export function isFocused(element: Element): boolean {
  const focused = focusedElement();
  if (!focused) return false;
  return focused === element || (!!shadowOf(element) && lineageOf(focused).includes(element));
}

export const isToggle = (element: Element): element is HTMLInputElement =>
  element instanceof HTMLInputElement && (element.type === 'checkbox' || element.type === 'radio');

/** A label stands for its control. */
export const controlOf = (element: Element): Element =>
  (element instanceof HTMLLabelElement && element.control) || element;

/** `undefined` for an element that has no such state. */
export function checkedStateOf(element: Element): boolean | undefined {
  const control = controlOf(element);
  if (isToggle(control)) return control.checked;
  if (control instanceof HTMLOptionElement) return control.selected;
  const declared = attributeOf(control, 'aria-checked') ?? attributeOf(control, 'aria-selected');
  return declared === null ? undefined : declared === 'true';
}

export const isPassword = (element: Element): boolean =>
  matches(element, 'input[type=password i], input[autocomplete$="-password" i]');
