import { done, isNotYet, notYet, Refusal, type Answer } from '../answer';
import { controlOf, isChecked } from '../seeing/state';
import { isConnected, matches } from '../dom/tree';
import { aimAtControl, isVisibleOrLabelled } from './click';
import { expectEffect } from '../guard/effect';
import { finderFor, type Aim, type Plan } from './plan';
import { chooseOption } from './select';
import { firstVisible, refuseDisabled, type Attempt } from '../reaching/target';
import { locate } from '../selectors/locate';

export async function aimCheck(
  args: Aim & { checked: boolean },
  attempt: Attempt,
): Promise<Answer<Plan>> {
  const { steps, checked } = args;
  const element = firstVisible(steps, isVisibleOrLabelled);
  if (isNotYet(element)) return element;
  if (element instanceof HTMLOptionElement) return chooseOption(element, checked, attempt);
  const control = controlOf(element);
  const state = isChecked(control);
  const disabled = refuseDisabled(control);
  if (disabled) return disabled;
  if (matches(control, '[aria-readonly=true]')) return notYet('it was read-only');
  if (!checked && state && matches(control, 'input[type=radio], [role~=radio]')) {
    throw new Refusal('a radio button cannot be unchecked; check another one in its group');
  }
  const countMatches = (): number => {
    const found = locate(steps);
    return isNotYet(found) ? 0 : found.length;
  };
  const matchesBefore = state === checked ? 0 : countMatches();
  expectEffect(() => {
    if (isChecked(control) === checked) return done(null);
    if (!isConnected(control)) {
      // Gone from the page, as a finished item goes from a list, or replaced by a twin.
      const twin = finderFor(steps, isVisibleOrLabelled)();
      if (!twin || countMatches() < matchesBefore || isChecked(twin) === checked) return done(null);
    }
    return notYet(`it was clicked, but stayed ${checked ? 'unchecked' : 'checked'}`);
  });
  return state === checked ? done({}) : aimAtControl(element, 'click', args, attempt);
}
