import { Refusal } from '../answer';
import { describeElement } from '../describing/describe-element';
import { tagOf } from '../dom/tree';
import { checkedStateOf } from '../seeing/state';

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
