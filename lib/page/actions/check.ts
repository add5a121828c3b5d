import { done, isNotYet, notYet, NonRetryableError, type Answer, type NotYet } from '../answer';
import { isConnected, matches } from '../dom/tree';
import { chooseIn, chooseOption, triggerFor } from '../drop-downs/choose';
import { beginValueOf, expectValue } from '../fields/later-undo';
import { isChecked } from '../fields/value';
import { aimAtControl } from '../reaching/aim-mouse';
import { finderFor, findTarget, refuseDisabled } from '../reaching/target';
import { isMixed, toggleOf } from '../seeing/state';
import { handlesOf, isShown } from '../seeing/usable';
import { findersOf, locate, locateOne } from '../selectors/locate';
import { OPTIONS } from '../selectors/option';
import { clickOn } from '../stages/stage-input';
import { inStages, letPageRun, type Progress, type Stages } from '../stages/stages';
import type { PageAction } from './plan';

/** The first click takes it to either state, so it may need a second. */
async function* leaveMixed(progress: Progress, control: Element, checked: boolean): Stages {
  const handle = (): Element | NotYet => handlesOf(control)[0] ?? notYet('it was hidden');
  yield* clickOn(progress, handle);
  await letPageRun(progress);
  if (isConnected(control) && !isMixed(control) && isChecked(control) !== checked)
    yield* clickOn(progress, handle);
}

export const check: PageAction<'check'> = async (args, attempt) => {
  const { steps, checked } = args;
  // In a drop-down's list, `aria-selected` may only mark the row under the mouse.
  const match = locateOne(steps);
  const isOption =
    !isNotYet(match) &&
    (matches(match, OPTIONS) || findersOf(steps).every(({ by }) => by === 'option'));
  const trigger = checked && isOption && triggerFor(match);
  if (!isNotYet(match) && !args.previous) beginValueOf(trigger || toggleOf(match));
  if (trigger) return chooseIn(trigger, match, args, attempt);
  const element = findTarget(steps);
  if (isNotYet(element)) return element;
  if (element instanceof HTMLOptionElement) return chooseOption(element, checked, args, attempt);
  const control = toggleOf(element);
  const state = isChecked(control);
  const disabled = refuseDisabled(control);
  if (disabled) return disabled;
  if (matches(control, '[aria-readonly=true]')) return notYet('it was read-only');
  if (!checked && state && matches(control, 'input[type=radio], [role~=radio]')) {
    throw new NonRetryableError(
      'a radio button cannot be unchecked; check another one in its group',
    );
  }
  const countMatches = (): number => {
    const found = locate(steps);
    return isNotYet(found) ? 0 : found.length;
  };
  const matchesBefore = state === checked ? 0 : countMatches();
  const check = (): Answer<null> => {
    if (isMixed(control) && isConnected(control))
      return notYet('it was clicked, but stayed partly checked');
    if (isChecked(control) === checked) return done(null);
    if (!isConnected(control)) {
      // Gone from the page, as a finished item goes from a list, or replaced by a twin.
      const twin = finderFor(steps)();
      if (!twin || countMatches() < matchesBefore || isChecked(twin) === checked) return done(null);
    }
    return notYet(`it was clicked, but stayed ${checked ? 'unchecked' : 'checked'}`);
  };
  expectValue(attempt, { verb: checked ? 'check' : 'uncheck', field: () => control, check });
  if (isMixed(control))
    return inStages(args, attempt, (progress) => leaveMixed(progress, control, checked));
  return state === checked
    ? done({})
    : aimAtControl(
        isShown(control) && !matches(element, 'label') ? control : element,
        'click',
        args,
        attempt,
      );
};
