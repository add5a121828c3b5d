import { focusedElement, isElement, tagOf } from '../dom/tree';
import { wasSelectedByKeys } from '../guard/listeners';
import { clearPointOn } from '../reaching/expose';
import { contentBoxesOf } from '../seeing/boxes';
import { isEditor, isTextBox } from '../seeing/controls';
import { faceOf } from '../seeing/stand-in';
import { isRendered } from '../seeing/visible';
import { clickOn, Key, sendKeys } from '../stages/stage-input';
import { letPageRun, type Progress, type Stages } from '../stages/stages';
import { focusHolderOf } from './keyboard';
import { drawsOwnText } from './lines';

/** The blanks of a mask, as in "(___) ___" or "dd/mm/yyyy". */
const BLANKS = /__|[\d\W]_(\W|$)|(^|[\d\W])(dd|mm|yy|yyyy|hh)(\W|$)/i;

function hasSelection(field: Element): boolean {
  if (isTextBox(field)) return field.selectionStart !== field.selectionEnd;
  return getSelection()?.isCollapsed === false;
}

/** Whether the caret is where the test itself has put it. Ask before the field gets the focus. */
export function ownsCaret(field: Element): boolean {
  if (focusedElement() !== focusHolderOf(field)) return false;
  return drawsOwnText(field) || (wasSelectedByKeys() && hasSelection(field));
}

/** Inside the last paragraph, since Firefox makes a new line of what is typed after it. */
function endOf(element: Element): [Node, number] {
  const children = Array.from(element.childNodes);
  const last = children.findLast((child) =>
    isElement(child)
      ? isRendered(child)
      : child instanceof Text && contentBoxesOf(child).length > 0,
  );
  if (last instanceof Text) return [last, last.length];
  if (!last || !isElement(last)) return [element, children.length];
  if (isEditor(last) && last.hasChildNodes()) return endOf(last);
  return [element, children.indexOf(last) + (tagOf(last) === 'br' ? 0 : 1)];
}

/** Returns false where only the End key can move the caret, as in an email field. */
export function moveCaretToEnd(field: Element): boolean {
  if (isEditor(field)) {
    getSelection()?.collapse(...endOf(field));
    return true;
  }
  if (!isTextBox(field)) return false;
  if (field.selectionStart === null)
    return field.value === '' || !['email', 'number'].includes(field.type);
  field.setSelectionRange(field.value.length, field.value.length);
  return true;
}

/** Puts the caret where a click after the text would: at the end, unless the page then moves it. */
export async function* placeCaret(
  progress: Progress,
  field: Element,
  unfocusedValue: string,
): Stages {
  if (drawsOwnText(field)) {
    yield* sendKeys(progress, field, { chord: [Key.command, 'a'] });
    yield* sendKeys(progress, field, { keys: Key.right });
    return letPageRun(progress);
  }
  await letPageRun(progress);
  const value = field instanceof HTMLInputElement && field.type !== 'password' ? field.value : '';
  const isMasked = BLANKS.test(value) || (unfocusedValue === '' && value !== '');
  if (isMasked && field.scrollWidth <= field.clientWidth && !faceOf(field)) {
    const padding = parseFloat(getComputedStyle(field).paddingRight);
    const position = { x: field.clientWidth - padding - 2, y: field.clientHeight / 2 };
    if ('x' in clearPointOn(field, { position }))
      yield* clickOn(progress, () => field, { position });
  } else if (!moveCaretToEnd(field)) yield* sendKeys(progress, field, { keys: Key.end });
  // An editor learns of the selection from an event.
  if (isMasked || isEditor(field)) await letPageRun(progress);
}
