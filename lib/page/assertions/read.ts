import type { Reading, LocatorStep } from '../../bridge/locator';
import { done, isNotYet, type Answer, type NotYet } from '../answer';
import { attributeOf, textContentOf } from '../dom/tree';
import { noteValueSeen } from '../fields/later-undo';
import { undrawnValueOf, valueOf } from '../fields/value';
import { checkedStateOf, isControlEnabled, isFocused, toggleOf } from '../seeing/state';
import { locateOne, visibilityTestFor } from '../selectors/locate';
import { cssOf } from './css';

function readFrom(
  element: Element,
  reading: Reading,
  steps: LocatorStep[],
): string | boolean | null | NotYet {
  switch (reading.of) {
    case 'text':
      return textContentOf(element);
    case 'value':
      noteValueSeen(element);
      return undrawnValueOf(element) ?? valueOf(element);
    case 'checked':
      noteValueSeen(toggleOf(element));
      return checkedStateOf(element) ?? false;
    case 'visible':
      return visibilityTestFor(steps)(element);
    case 'enabled':
      return isControlEnabled(element);
    case 'focused':
      return isFocused(element);
    case 'attribute':
      return attributeOf(element, reading.name);
    case 'style':
      return cssOf(element, reading.name);
  }
}

export function read(args: {
  steps: LocatorStep[];
  reading: Reading;
  orFalse?: boolean;
}): Answer<string | boolean | null> {
  const element = locateOne(args.steps);
  if (isNotYet(element)) return args.orFalse ? done(false) : element;
  const value = readFrom(element, args.reading, args.steps);
  return isNotYet(value) ? value : done(value);
}
