import { quote } from '../../base/quote';
import type { Pattern } from '../../bridge/locator';
import type { Plan } from '../actions/plan';
import { done, isNotYet, notYet, Refusal, type Answer, type NotYet } from '../answer';
import { describeElement } from '../describing/describe-element';
import { listElements } from '../describing/near-misses';
import { isConnected } from '../dom/tree';
import { expectEffect } from '../guard/effect';
import { reach, refuseDisabled, type Attempt } from '../reaching/target';
import { exactTest, readingTest } from '../seeing/pattern';
import { isEnabled } from '../seeing/state';
import { isVisible } from '../seeing/visible';

/** The events that a browser sends when a person changes a value in a native picker. */
export function announceChange(control: Element): void {
  control.dispatchEvent(new Event('input', { bubbles: true, composed: true }));
  control.dispatchEvent(new Event('change', { bubbles: true }));
}

const labelsOf = (options: Iterable<HTMLOptionElement>): string =>
  Array.from(options, (option) => quote(option.label)).join(', ') || 'nothing';

// A drop-down's list is drawn outside the page, where protocol input cannot go.
export async function setSelection(
  list: HTMLSelectElement,
  chosen: HTMLOptionElement[],
  attempt: Attempt,
  findAgain: () => Element | undefined,
): Promise<Answer<Plan>> {
  const target = refuseDisabled(list) ?? (await reach(list, attempt));
  if (isNotYet(target)) return target;
  const options = Array.from(list.options);
  const barred = chosen.find((option) => !option.selected && !isEnabled(option));
  if (barred) return notYet(`the option ${quote(barred.label)} was disabled`);
  if (!chosen.every((option) => options.includes(option))) return notYet('its options changed');
  const wanted = labelsOf(options.filter((option) => chosen.includes(option)));
  expectEffect(() => {
    const current = isConnected(list) ? list : findAgain();
    if (!(current instanceof HTMLSelectElement)) return done(null);
    const actual = labelsOf(Array.from(current.selectedOptions));
    return actual === wanted ? done(null) : notYet(`the page set it back to ${actual}`);
  });
  list.focus({ preventScroll: true });
  if (options.some((option) => option.selected !== chosen.includes(option))) {
    if (list.multiple) for (const option of options) option.selected = chosen.includes(option);
    else list.selectedIndex = chosen[0]?.index ?? -1;
    announceChange(list);
  }
  return done({});
}

export function chooseOption(
  option: HTMLOptionElement,
  selected: boolean,
  attempt: Attempt,
): Promise<Answer<Plan>> {
  const list = option.closest('select');
  if (!list) throw new Refusal(`${describeElement(option)} is not in a <select>`);
  if (!selected && !list.multiple && option.selected) {
    throw new Refusal('a drop-down always has one choice; select another option');
  }
  const kept = Array.from(list.selectedOptions).filter(
    (other) => other !== option && (list.multiple || !selected),
  );
  return setSelection(list, selected ? [...kept, option] : kept, attempt, () => undefined);
}

export function findOption(list: HTMLSelectElement, pattern: Pattern): HTMLOptionElement | NotYet {
  const options = Array.from(list.options);
  const byLabel = options.filter((option) => readingTest(pattern)(option.label));
  const found =
    byLabel.length > 0 ? byLabel : options.filter((option) => exactTest(pattern)(option.value));
  const shown = found.filter(isVisible);
  const name = typeof pattern === 'string' ? quote(pattern) : `/${pattern.source}/${pattern.flags}`;
  return (
    shown.find(isEnabled) ??
    shown[0] ??
    notYet(`it had no option ${name}`, ...listElements('Options:', options))
  );
}
