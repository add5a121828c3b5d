import { notYet, NonRetryableError, type NotYet } from '../answer';
import { describeElement } from '../describing/describe-element';
import { propertyOf } from '../dom/properties';
import { attributeOf, matches, tagOf } from '../dom/tree';
import { dropDownOf, isDropDown, shownChoiceOf } from '../drop-downs/drop-down';
import { controlOf, DROP_DOWNS, isEditor, isTextBox, segmentsIn } from '../seeing/controls';
import { editorOf, displayBoxOf } from '../seeing/stand-in';
import { checkedStateOf } from '../seeing/state';
import { fieldOf } from './keyboard';
import { drawsOwnText, linesDrawnIn, linesOf } from './lines';
import { copyWhole, drawsOnlyPart } from './whole-text';
import { areOneValue, segmentedValuesOf, segmentsFor } from './segments';

export function isChecked(element: Element): boolean {
  const checked = checkedStateOf(element);
  if (checked !== undefined) return checked;
  throw new NonRetryableError(
    `${describeElement(element)} is not a checkbox, a radio button or an option`,
  );
}

/** The whole text of an editor that draws only part of it. Nothing for any other field. */
export function undrawnValueOf(element: Element): string | NotYet | undefined {
  const field = fieldOf(element);
  if (!drawsOnlyPart(field)) return undefined;
  return (
    copyWhole(field, valueOf(field)) ??
    notYet('it draws only part of its text, and gave no more to select-all and copy')
  );
}

/** For an editor, the lines that it draws. */
export function valueOf(element: Element): string {
  if (element instanceof HTMLProgressElement || element instanceof HTMLMeterElement)
    return String(element.value);
  const control = controlOf(element);
  const field = editorOf(control) ? control : fieldOf(element);
  const displayBox = drawsOwnText(field) && displayBoxOf(field);
  if (displayBox) return linesDrawnIn(displayBox);
  const isTrigger = matches(field, DROP_DOWNS) && !isTextBox(field) && !matches(field, 'select');
  // A button has a value of its own, if the page has given it one.
  if (isTrigger && !isEditor(field) && !matches(field, 'button[value]'))
    return shownChoiceOf(dropDownOf(field));
  if (['input', 'textarea', 'select', 'option', 'button', 'output'].includes(tagOf(field)))
    return (field as HTMLInputElement).value;
  const number = attributeOf(field, 'aria-valuenow');
  if (number !== null) return number;
  if (isEditor(field) || matches(field, '[role~=textbox]')) return linesOf(field);
  if (matches(field, '[role~=listbox]')) return shownChoiceOf(dropDownOf(field));
  const segments = segmentsIn(field);
  if (segments.length > 0) return segmentedValuesOf(field, segments)[0] ?? '';
  const own = tagOf(field).includes('-') ? propertyOf(field, 'value') : undefined;
  if (typeof own === 'string' || typeof own === 'number') return String(own);
  throw new NonRetryableError(`${describeElement(element)} is not a field, so it has no value`);
}

/** What else a field can fairly be said to hold, such as a drop-down's choice beside its search box. */
export function otherValuesOf(element: Element, asWhole: boolean): string[] {
  const field = fieldOf(element);
  if (editorOf(controlOf(element))) return [valueOf(field)];
  const segments = segmentsFor(field);
  const speaksForAll = !segments.includes(field) || (asWhole && areOneValue(segments));
  if (segments.length > 0 && speaksForAll) return segmentedValuesOf(field, segments);
  // Unlike the lines, this has a blank one between paragraphs.
  if (isEditor(field)) return [field.innerText.replaceAll('\u00a0', ' ')];
  if (isTextBox(field) && drawsOwnText(field)) return field.value ? [field.value] : [];
  if (!isDropDown(field) || matches(field, 'select') || (isTextBox(field) && field.value))
    return [];
  const dropDown = dropDownOf(field);
  return [shownChoiceOf(dropDown), dropDown.native?.value ?? ''].filter(Boolean);
}
