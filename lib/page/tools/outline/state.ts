import { MASK } from '../../../base/text/mask';
import type { OutlineEntry } from '../../../bridge/records';
import { NonRetryableError } from '../../answer';
import { attributeOf, matches } from '../../dom/tree';
import { dropDownOf, isDropDown, shownChoiceOf } from '../../drop-downs/drop-down';
import { valueOf } from '../../fields/value';
import { isReadOnly, isTextBox, segmentsIn } from '../../seeing/controls';
import { checkedStateOf, isEnabled, isSecret } from '../../seeing/state';
import { textOf } from '../../seeing/text';

const LONGEST_VALUE = 100;
const MOST_OPTIONS = 10;

export const shortened = (text: string): string =>
  text.length > LONGEST_VALUE
    ? `${[...text.slice(0, 400)].slice(0, LONGEST_VALUE).join('')}…`
    : text;

function shownValueOf(field: Element): string | undefined {
  if (field instanceof HTMLSelectElement)
    return Array.from(field.selectedOptions, ({ label }) => label).join(', ');
  if (field instanceof HTMLInputElement && field.type === 'file')
    return Array.from(field.files ?? [], ({ name }) => name).join(', ');
  if (isDropDown(field) && !(isTextBox(field) && field.value))
    return shownChoiceOf(dropDownOf(field));
  try {
    const value = valueOf(field);
    return value && [field, ...segmentsIn(field)].some(isSecret) ? MASK : value;
  } catch (error) {
    if (error instanceof NonRetryableError) return undefined;
    throw error;
  }
}

function optionsOf(field: Element): string[] {
  const list = isDropDown(field) ? dropDownOf(field).native : undefined;
  if (!list) return [];
  const labels = Array.from(list.options, ({ label }) => label).filter(Boolean);
  const more = labels.length - MOST_OPTIONS;
  const listed = labels.slice(0, MOST_OPTIONS).map(shortened).join(', ');
  return [`options: ${listed}${more > 0 ? ` and ${more} more` : ''}`];
}

/** What a thing holds, and how it stands. */
export function stateOf(
  element: Element,
  isField: boolean,
): Pick<OutlineEntry, 'value' | 'states'> {
  const isMarked = matches(element, '[aria-checked], [aria-selected], [aria-pressed]');
  const checked = isField || isMarked ? checkedStateOf(element) : undefined;
  const [on, off] = matches(element, '[aria-pressed]')
    ? ['pressed', 'not pressed']
    : matches(element, '[aria-selected]')
      ? ['selected', '']
      : ['checked', 'unchecked'];
  const isOpen =
    attributeOf(element, 'aria-expanded') === 'true' || matches(element, 'details[open] > summary');
  const states = [
    checked !== undefined && (checked ? on : off),
    !isEnabled(element) && 'disabled',
    isField && isReadOnly(element) && !isDropDown(element) && 'read-only',
    attributeOf(element, 'aria-invalid') === 'true' && 'invalid',
    isOpen && 'expanded',
    matches(element, '[aria-current]:not([aria-current=false])') && 'current',
    ...(isField ? optionsOf(element) : []),
  ].filter((state): state is string => !!state);
  const isNotice = matches(element, '[role~=alert], [role~=status], output');
  const value =
    isField && checked === undefined
      ? shownValueOf(element)
      : isNotice
        ? textOf(element)
        : undefined;
  return { value: value && shortened(value), states };
}
