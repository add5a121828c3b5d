import { isNotYet, NonRetryableError } from '../answer';
import { describeElement } from '../describing/describe-element';
import { drawnMatchesIn, matches } from '../dom/tree';
import { choose } from '../drop-downs/choose';
import { dropDownOf, isDropDown, isPlainBox } from '../drop-downs/drop-down';
import { chooseSuggestion } from '../drop-downs/suggestions';
import { beginValueOf } from '../fields/later-undo';
import { findTarget } from '../reaching/target';
import { controlOf, DROP_DOWNS, fieldsIn } from '../seeing/controls';
import { isShown } from '../seeing/usable';
import { inStages } from '../stages/stages';
import type { PageAction } from './plan';

/** The drop-down that a match is, labels or wraps. */
function dropDownIn(element: Element): Element {
  const control = controlOf(element);
  if (
    isDropDown(control) ||
    isPlainBox(control) ||
    matches(control, '[aria-haspopup], [aria-expanded]')
  )
    return control;
  const inner = drawnMatchesIn(control, `select, ${DROP_DOWNS}`).filter(isShown);
  const triggers = new Set(inner.map((part) => dropDownOf(part).trigger));
  if (inner[0] && triggers.size === 1) return inner[0];
  const boxes = fieldsIn(control).filter(isShown);
  if (boxes.length === 1 && boxes.every(isPlainBox)) return boxes[0] as Element;
  throw new NonRetryableError(`${describeElement(control)} is not a <select> or another drop-down`);
}

export const select: PageAction<'select'> = (args, attempt) => {
  const element = findTarget(args.steps);
  if (isNotYet(element)) return element;
  const input = controlOf(element);
  beginValueOf(input);
  if (input instanceof HTMLInputElement && input.list)
    return inStages(args, attempt, (progress) => chooseSuggestion(progress, input, args.options));
  const control = dropDownIn(element);
  return inStages(args, attempt, (progress) => choose(progress, control, args.options));
};
