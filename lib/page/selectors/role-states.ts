import type { RoleStates } from '../../bridge/locator';
import { attributeOf, tagOf } from '../dom/tree';
import { isToggle } from '../seeing/controls';
import { isEnabled, isMixed } from '../seeing/state';
import { roleOf } from './role-of';

type State = number | boolean | 'mixed' | undefined;

function declared(element: Element, name: string): State {
  const value = attributeOf(element, `aria-${name}`)?.toLowerCase();
  return value === 'mixed'
    ? value
    : value === 'true' || value === 'false'
      ? value === 'true'
      : undefined;
}

function levelOf(element: Element): number | undefined {
  const level = Number(attributeOf(element, 'aria-level') ?? /^h(\d)$/.exec(tagOf(element))?.[1]);
  return level || (roleOf(element) === 'heading' ? 2 : undefined);
}

const READERS: Record<keyof RoleStates, (element: Element) => State> = {
  level: levelOf,
  checked(element) {
    if (!isToggle(element)) return declared(element, 'checked') ?? false;
    return isMixed(element) ? 'mixed' : element.checked;
  },
  selected: (element) =>
    element instanceof HTMLOptionElement
      ? element.selected
      : declared(element, 'selected') === true,
  // What cannot be expanded is not collapsed either.
  expanded: (element) =>
    tagOf(element) === 'summary' && element.parentElement instanceof HTMLDetailsElement
      ? element.parentElement.open
      : declared(element, 'expanded'),
  pressed: (element) => declared(element, 'pressed') ?? false,
  disabled: (element) => !isEnabled(element),
};

export const hasStates = (element: Element, states: RoleStates = {}): boolean =>
  Object.entries(states).every(
    ([name, wanted]) => READERS[name as keyof RoleStates](element) === wanted,
  );
