import type { Expectation } from '../../../bridge/locator';
import { chooseSelector } from '../../selector-generator/choose-selector';
import { LONGEST_NAME } from '../../selector-generator/finders';
import { matches } from '../../dom/tree';
import { dropDownOf, isDropDown, shownChoiceOf } from '../../drop-downs/drop-down';
import { otherValuesOf } from '../../fields/value';
import { FIELDS } from '../../seeing/controls';
import { checkedStateOf, isEnabled } from '../../seeing/state';
import { textOf } from '../../seeing/text';
import { fieldTaking, holdsSecret, readValue } from './recorded-fill';
import { reportHoversFor } from './hovering';
import { isToggleLike, meantBy } from './meant';
import { report } from './outbox';

const LONGEST_TEXT = 200;

/** What pointing at `target` is about. */
export function pointedAt(target: Element): Element {
  const meant = meantBy(target);
  return fieldTaking(meant) ?? meant;
}

function valueToExpect(field: Element): string | undefined {
  if (holdsSecret(field) || matches(field, '[type=file i]')) return undefined;
  const isWidget = isDropDown(field) && !matches(field, 'select');
  const other = isWidget && (otherValuesOf(field, true)[0] ?? shownChoiceOf(dropDownOf(field)));
  return readValue(field) || other || '';
}

/** Reports that an element is as it is now. */
export function reportObservation(element: Element): void {
  reportHoversFor(element);
  const steps = chooseSelector(element);
  const expect = (expectation: Expectation, negated = false, at = steps): void =>
    void report({
      method: 'expect',
      args: { locator: { frames: [], steps: at }, expectation, negated },
    });
  if (isToggleLike(element)) return expect({ of: 'checked' }, !checkedStateOf(element));
  const isField = matches(element, FIELDS) || matches(element, 'fieldset, [role~=group]');
  const value = isField ? valueToExpect(element) : undefined;
  if (value !== undefined) return expect({ of: 'value', pattern: value, partly: false });
  if (!isEnabled(element)) return expect({ of: 'disabled' });
  const text = textOf(element);
  const last = steps.findLast((step) => step.kind === 'find')?.finder;
  const isInSelector =
    last && last.by !== 'testId' && 'pattern' in last && last.pattern !== undefined;
  if (!text || (isInSelector && (last.by !== 'role' || last.pattern === text)))
    return expect({ of: 'visible' });
  if (text.length <= LONGEST_TEXT) return expect({ of: 'text', pattern: text, partly: false });
  const pattern = [...text]
    .slice(0, LONGEST_NAME)
    .join('')
    .replace(/\s+\S{0,20}$/, '');
  expect({ of: 'text', pattern, partly: true }, false, [
    { kind: 'find', finder: { by: 'css', expression: 'body' } },
  ]);
}
