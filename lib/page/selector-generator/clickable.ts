import { drawnChildrenOf, drawnParentOf } from '../dom/tree';
import { FIELDS } from '../seeing/controls';

/** What a click is meant for as a whole, whichever part of it takes the mouse. */
export const CLICKABLES = `a[href], area[href], button, summary, input, [role~=button], [role~=link],
  [role~=tab], [role~=menuitem], [role~=menuitemcheckbox], [role~=menuitemradio], [role~=option]`;

export const ITEMS =
  'li, tr, article, [role~=listitem], [role~=row], [role~=option], [role~=treeitem]';

/** Elements whose markup says that they can be used. */
export const CONTROLS = `${CLICKABLES}, ${FIELDS}, [role~=treeitem]`;

export const hasOwnText = (element: Element): boolean =>
  drawnChildrenOf(element).some((child) => child instanceof Text && child.data.trim() !== '');

/** Whether the mouse turns into a hand here, and not merely because it does so on the parent. */
export function beginsHand(element: Element): boolean {
  const isHand = (one: Element | null): boolean =>
    !!one && /^(pointer|grab|move)$/.test(getComputedStyle(one).cursor);
  return isHand(element) && !isHand(drawnParentOf(element));
}
