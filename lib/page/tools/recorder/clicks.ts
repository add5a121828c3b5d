import type { MouseDetails } from '../../../bridge/actions';
import type { LocatorStep } from '../../../bridge/locator';
import { chooseSelector } from '../../selector-generator/choose-selector';
import { CLICKABLES, hasOwnText } from '../../selector-generator/clickable';
import { closestTo, isConnected, matches } from '../../dom/tree';
import { checkedStateOf } from '../../seeing/state';
import { Choice } from './choice';
import { isToggleLike } from './meant';
import { lookAgain, reportAction, withdraw } from './outbox';

export interface Click {
  element: Element;
  steps: LocatorStep[];
  id: string;
  position?: MouseDetails['position'];
}

/** The latest clicks, if nothing else has been done since. */
export const clicks: Click[] = [];

/** The clicks that only gave a field the focus. */
export const clicksInto = (field: Element): string[] =>
  clicks
    .filter(
      ({ element }) => element === field || closestTo(element, 'fieldset, [role~=group]') === field,
    )
    .map(({ id }) => id);

/** A click on the background is kept only if the page does something about it. */
function withdrawIfIdle(id: string): void {
  let hasChanged = false;
  const observer = new MutationObserver(() => (hasChanged = true));
  observer.observe(document, {
    subtree: true,
    childList: true,
    attributes: true,
    characterData: true,
  });
  const popups = (): number => document.querySelectorAll(':popover-open, dialog[open]').length;
  const before = popups();
  lookAgain((isLast) => {
    if (!isLast) return;
    observer.disconnect();
    if (!hasChanged && before === 0) withdraw(id);
  });
}

function reportToggle(toggle: Element, steps: LocatorStep[]): string {
  const before = checkedStateOf(toggle);
  const checked = !before || matches(toggle, '[type=radio], [role~=radio]');
  const id = reportAction(steps, { verb: 'check', checked });
  let hasTaken = false;
  lookAgain((isLast) => {
    hasTaken ||= !isConnected(toggle) || checkedStateOf(toggle) === checked;
    // `check` would fail on one that first asks whether the person is sure.
    if (isLast && !hasTaken) reportAction(steps, { verb: 'click' }, { id });
  });
  return id;
}

/** By the mouse or by a key. Called before the page has seen it. */
export function reportClick(
  element: Element,
  steps = chooseSelector(element),
  details: MouseDetails = {},
): void {
  const isPlain = !details.modifiers && !details.position;
  const id =
    isPlain && isToggleLike(element)
      ? reportToggle(element, steps)
      : reportAction(steps, { verb: 'click', ...details }, {});
  clicks.splice(0, clicks.length - 1);
  clicks.push({ element, steps, id, position: details.position });
  Choice.current?.inputs.push(id);
  const isBackground =
    isPlain &&
    element.childElementCount > 0 &&
    !hasOwnText(element) &&
    getComputedStyle(element).cursor === 'auto' &&
    !matches(
      element,
      `${CLICKABLES}, [role], [onclick], [tabindex], [contenteditable], tr, td, li`,
    );
  if (isBackground) withdrawIfIdle(id);
}

/** Two quick clicks on a button are two clicks, and in a field they select a word. */
export function reportDoubleClick(): void {
  const [first] = clicks.slice(-2);
  if (!first || clicks.length < 2 || isToggleLike(first.element)) return;
  const { element, steps, position } = first;
  if (!position && matches(element, 'button, [role~=button], input, textarea, [contenteditable]'))
    return;
  const replaces = clicks.splice(0).map(({ id }) => id);
  reportAction(steps, { verb: 'doubleClick', position }, { replaces });
}
