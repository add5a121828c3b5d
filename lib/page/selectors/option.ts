import { inPageOrder, selectDeep } from '../dom/deep-search';
import { drawnParentOf, encloses, matches } from '../dom/tree';
import { boxOf } from '../seeing/boxes';
import { BEYOND_A_FIELD } from '../seeing/stand-in';
import { isCollapsed, isRendered } from '../seeing/visible';
import { captionsOf } from './captions';
import type { Kind } from './kind';
import { bareNameOf } from './option-name';
import { findAnyText } from './text';

/**
 * A list that draws only the rows in view may give screen readers a listbox of no size, and draw
 * its rows, with no role, next to that.
 */
export const isForScreenReaders = (listbox: Element): boolean =>
  isRendered(listbox) && isCollapsed(listbox) && boxOf(listbox).width === 0;

function rowsDrawnFor(listbox: Element): Element[] {
  const popup = drawnParentOf(listbox);
  if (!popup || !isForScreenReaders(listbox) || matches(popup, BEYOND_A_FIELD)) return [];
  return findAnyText(popup).filter((row) => !encloses(listbox, row));
}

export const OPTIONS = '[role~=option], [role~=menuitemradio], [role~=menuitemcheckbox]';

export const option: Kind = {
  noun: 'option',
  candidates(scope) {
    const declared = selectDeep(scope, `select option, ${OPTIONS}`);
    const drawn = selectDeep(scope, '[role~=listbox]').flatMap(rowsDrawnFor);
    return drawn.length === 0 ? declared : inPageOrder([...declared, ...drawn]);
  },
  namer: () => (element) =>
    element instanceof HTMLOptionElement ? [element.label] : captionsOf(element),
  fallbackNamer: () => (element) => [bareNameOf(element)],
};
