import { assertShape, flag, shape, wholeNumber, type Shape } from '../../base/shape';
import type { RoleStates } from '../../bridge/locator';

const OR_MIXED = shape(
  'true, false or "mixed"',
  (value) => value === 'mixed' || flag.accepts(value),
);

/** What each may be, and the roles that ARIA gives it to. Anything can be disabled. */
const STATES: Record<keyof RoleStates, [Shape, string?]> = {
  level: [wholeNumber(1), 'comment heading listitem row treeitem'],
  checked: [OR_MIXED, 'checkbox menuitemcheckbox menuitemradio option radio switch treeitem'],
  selected: [flag, 'columnheader gridcell option row rowheader tab treeitem'],
  expanded: [
    flag,
    `application button checkbox columnheader combobox gridcell link listbox menuitem menuitemcheckbox
    menuitemradio row rowheader switch tab treeitem`,
  ],
  pressed: [OR_MIXED, 'button'],
  disabled: [flag],
};

export const STATE_NAMES = Object.keys(STATES);

/** A state that the role never has would match nothing, so every denial of it would hold. */
export function statesIn(selector: Record<string, unknown>, role: string): RoleStates | undefined {
  const given = Object.entries(STATES).filter(([name]) => name in selector);
  for (const [name, [wanted, words]] of given) {
    assertShape(selector[name], wanted, `"${name}" in a selector`);
    const roles = words?.split(/\s+/);
    if (roles && !roles.includes(role))
      throw new TypeError(`The role "${role}" has no "${name}". These have: ${roles.join(', ')}.`);
  }
  return given.length > 0
    ? Object.fromEntries(given.map(([name]) => [name, selector[name]]))
    : undefined;
}
