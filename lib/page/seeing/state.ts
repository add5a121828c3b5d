import { attributeOf, focusedElement, lineageOf, matches, shadowOf, tagOf } from '../dom/tree';
import { Refusal } from '../answer';
import { describeElement } from '../describing/describe-element';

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

export function isChecked(element: Element): boolean {
  const checked = checkedStateOf(element);
  if (checked !== undefined) return checked;
  throw new Refusal(`${describeElement(element)} is not a checkbox, a radio button or an option`);
}

export function valueOf(element: Element): string {
  if (['input', 'textarea', 'select', 'option', 'button', 'output'].includes(tagOf(element))) {
    return (element as HTMLInputElement).value;
  }
  if (element instanceof HTMLProgressElement || element instanceof HTMLMeterElement) {
    return String(element.value);
  }
  if (element instanceof HTMLElement && element.isContentEditable) {
    // An emptied editor keeps one line break, to hold the caret.
    return element.innerText.replace(/^\n$/, '').replaceAll('\u00a0', ' ');
  }
  throw new Refusal(`${describeElement(element)} is not a field, so it has no value`);
}

export const isPassword = (element: Element): boolean =>
  matches(element, 'input[type=password i], input[autocomplete$="-password" i]');
