import { describePattern, quote } from '../../base/text/quote';
import type { Pattern } from '../../bridge/locator';
import { done, isNotYet, notYet, type Answer, type NotYet } from '../answer';
import { listElements } from '../describing/near-misses';
import { isConnected } from '../dom/tree';
import { announceChange } from '../fields/announce-change';
import { expectValue } from '../fields/later-undo';
import { finderFor, reach, refuseDisabled, type Attempt } from '../reaching/target';
import { exactTest, readingTest } from '../seeing/pattern';
import { isEnabled } from '../seeing/state';
import { bareNameOf } from '../selectors/option-name';
import type { Progress } from '../stages/stages';

/** An option by its text or its value, or the option itself. */
export type Choice = Pattern | HTMLOptionElement;

const labelsOf = (options: Iterable<HTMLOptionElement>): string =>
  Array.from(options, (option) => quote(option.label)).join(', ') || 'nothing';

// A drop-down's list is drawn outside the page, where protocol input cannot go.
async function setSelection(
  list: HTMLSelectElement,
  chosen: HTMLOptionElement[],
  attempt: Attempt,
  findAgain: () => Element | undefined,
): Promise<NotYet | undefined> {
  const target = refuseDisabled(list) ?? (await reach(list, attempt));
  if (isNotYet(target)) return target;
  const options = Array.from(list.options);
  const barred = chosen.find((option) => !option.selected && !isEnabled(option));
  if (barred) return notYet(`the option ${quote(barred.label)} was disabled`);
  if (!chosen.every((option) => options.includes(option))) return notYet('its options changed');
  const wanted = labelsOf(options.filter((option) => chosen.includes(option)));
  const check = (): Answer<null> => {
    const twin = isConnected(list) ? list : findAgain();
    // One that the page has removed still says what it held.
    const current = twin instanceof HTMLSelectElement ? twin : list;
    const actual = labelsOf(Array.from(current.options).filter(({ selected }) => selected));
    return actual === wanted ? done(null) : notYet(`the page set it back to ${actual}`);
  };
  expectValue(attempt, { verb: 'select', field: () => list, check });
  list.focus({ preventScroll: true });
  if (options.some((option) => option.selected !== chosen.includes(option))) {
    if (list.multiple) for (const option of options) option.selected = chosen.includes(option);
    else list.selectedIndex = chosen[0]?.index ?? -1;
    announceChange(list);
  }
  return undefined;
}

export function noSuchOption(pattern: Pattern, options: Element[]): NotYet {
  return notYet(
    `it had no option ${describePattern(pattern)}`,
    ...listElements('Options:', options),
  );
}

export function findOption(
  list: { options: ArrayLike<HTMLOptionElement> },
  pattern: Pattern,
): HTMLOptionElement | NotYet {
  const options = Array.from(list.options);
  const [isName, isValue] = [readingTest(pattern), exactTest(pattern)];
  let found = options.filter((option) => isName(option.label));
  if (found.length === 0) found = options.filter((option) => isValue(option.value));
  if (found.length === 0) {
    found = options.filter((option) => isName(bareNameOf(option)));
    if (found.length > 1)
      return notYet('several options had that name', ...listElements('Options:', found));
  }
  const shown = found.filter((option) => getComputedStyle(option).display !== 'none');
  return shown.find(isEnabled) ?? shown[0] ?? noSuchOption(pattern, options);
}

/** One try at choosing in a `<select>` that a person can see. */
export async function selectNatively(
  list: HTMLSelectElement,
  choices: Choice[],
  { aim, attempt }: Progress,
): Promise<NotYet | undefined> {
  const chosen: HTMLOptionElement[] = [];
  for (const choice of choices) {
    const option = choice instanceof HTMLOptionElement ? choice : findOption(list, choice);
    if (isNotYet(option)) return option;
    chosen.push(option);
  }
  return setSelection(list, chosen, attempt, finderFor(aim.steps));
}
