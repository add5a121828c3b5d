import { normalizeSpace } from '../../base/text/normalize-space';
import { drawnParentOf, encloses, matches } from '../dom/tree';
import { textOf } from '../seeing/text';
import { isTransparent } from '../seeing/visible';
import { accessibleNameOf } from '../selectors/accessible-name';
import { labellersOf } from '../selectors/role-of';

function drawsNothing(control: Element): boolean {
  const { backgroundColor, backgroundImage } = getComputedStyle(control);
  return (
    matches(control, 'a, button, [role~=button], [role~=link]') &&
    /[,/] 0\)$/.test(backgroundColor) &&
    backgroundImage === 'none' &&
    !textOf(control)
  );
}

/** Whether a control is a see-through pane over the words that name it, so that they are what a person clicks. */
export function isPaneOver(control: Element, words: Element): boolean {
  if (!isTransparent(control) && !drawsNothing(control)) return false;
  const labels = [...((control as HTMLInputElement).labels ?? []), ...labellersOf(control)];
  if (labels.some((label) => encloses(label, words))) return true;
  const text = textOf(words);
  if (text === '') return false;
  if (accessibleNameOf(control) === text) return true;
  // A styled file picker or drop-down: the browser's own control lies over the only words in its box.
  const box = matches(control, 'input, select') && drawnParentOf(control);
  return (
    !!box &&
    encloses(box, words) &&
    normalizeSpace(textOf(box).replace(textOf(control), '')) === text
  );
}
