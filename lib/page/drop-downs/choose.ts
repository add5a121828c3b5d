import type { Pattern } from '../../bridge/locator';
import type { Aim, InputPlan } from '../actions/plan';
import { isNotYet, NonRetryableError, type Answer } from '../answer';
import { describeElement } from '../describing/describe-element';
import { selectDeep } from '../dom/deep-search';
import { encloses, isConnected, matches } from '../dom/tree';
import { finderFor, refuseDisabled, type Attempt } from '../reaching/target';
import { controlOf, DROP_DOWNS, FIELDS } from '../seeing/controls';
import { widgetOf } from '../seeing/stand-in';
import { textOf } from '../seeing/text';
import { isShown } from '../seeing/usable';
import { inStages, type Progress, type Stages } from '../stages/stages';
import { chooseInWidget } from './choose-in-widget';
import { dropDownOf, isDropDown } from './drop-down';
import { popupsOf } from './list';
import { findOption, selectNatively, type Choice } from './native-select';
import { Widget } from './widget';

/** A widget shows an option's label, whether the test named that or its value. */
function toPattern(choice: Choice, native: HTMLSelectElement | undefined): Pattern {
  if (choice instanceof HTMLOptionElement) return choice.label;
  const option = native && findOption(native, choice);
  return option && !isNotYet(option) && option.label ? option.label : choice;
}

/** Leaves a drop-down of any kind with exactly these choices. */
export async function* choose(progress: Progress, first: Element, choices: Choice[]): Stages {
  for (let control = first; ;) {
    if (!(control instanceof HTMLSelectElement) || widgetOf(control)) {
      const { native, trigger } = dropDownOf(control);
      const problem = refuseDisabled(control) ?? refuseDisabled(trigger);
      const patterns = choices.map((choice) => toPattern(choice, native));
      if (!problem) return yield* chooseInWidget(new Widget(progress, control, patterns));
      yield problem;
    } else {
      if (choices.length !== 1 && !control.multiple)
        throw new NonRetryableError(`it takes one option, not ${choices.length}`);
      const problem = await selectNatively(control, choices, progress);
      if (!problem) return;
      yield problem;
    }
    // The page may have drawn it again, or given it a widget, meanwhile.
    const twin = finderFor(progress.aim.steps)();
    if (twin instanceof HTMLOptionElement && !isConnected(control)) {
      control = twin.closest('select') ?? control;
      choices = choices.map((choice) => toPattern(choice, undefined));
    } else if (twin && isDropDown(controlOf(twin))) control = controlOf(twin);
  }
}

/** Chooses or drops one `<option>`, and keeps the rest of a choice of several. */
export function chooseOption(
  option: HTMLOptionElement,
  selected: boolean,
  aim: Aim,
  attempt: Attempt,
): Promise<Answer<InputPlan>> {
  const list = option.closest('select');
  if (!list) throw new NonRetryableError(`${describeElement(option)} is not in a <select>`);
  if (!selected && !list.multiple && option.selected) {
    throw new NonRetryableError('a drop-down always has one choice; select another option');
  }
  const kept = Array.from(list.selectedOptions).filter(
    (other) => other !== option && (list.multiple || !selected),
  );
  const choices = selected ? [...kept, option] : kept;
  return inStages(aim, attempt, (progress) => choose(progress, list, choices));
}

/** The drop-down whose list, open or closed, holds an option that the page has built itself. */
export function triggerFor(option: Element): Element | undefined {
  if (option instanceof HTMLOptionElement || matches(option, FIELDS)) return undefined;
  return selectDeep(document, DROP_DOWNS).find(
    (trigger) => isShown(trigger) && popupsOf(trigger).some((popup) => encloses(popup, option)),
  );
}

export const chooseIn = (
  trigger: Element,
  option: Element,
  aim: Aim,
  attempt: Attempt,
): Promise<Answer<InputPlan>> =>
  inStages(aim, attempt, (progress) =>
    chooseInWidget(new Widget(progress, trigger, [textOf(option)]), true),
  );
