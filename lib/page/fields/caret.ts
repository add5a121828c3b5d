import { focusedElement, isElement, tagOf } from '../dom/tree';
import { hasPlacedCaretIn } from '../guard/placed-caret';
import { clearPointOn } from '../reaching/expose';
import { contentBoxesOf } from '../seeing/boxes';
import { isEditor, isTextBox } from '../seeing/controls';
import { displayBoxOf } from '../seeing/stand-in';
import { isRendered } from '../seeing/visible';
import { clickOn, Key, sendKeys } from '../stages/stage-input';
import { letPageRun, type Progress, type Stages } from '../stages/stages';
import { focusHolderOf, watchForDisturbance } from './keyboard';
import { drawsOwnText } from './lines';

/** The blanks of a mask, as in "(___) ___" or "dd/mm/yyyy". */
const BLANKS = /__|[\d\W]_(\W|$)|(^|[\d\W])(dd|mm|yy|yyyy|hh)(\W|$)/i;

/** Whether the caret is where the test itself has put it. Ask before the field gets the focus. */
export function ownsCaret(field: Element): boolean {
  if (focusedElement() !== focusHolderOf(field)) return false;
  return drawsOwnText(field) || hasPlacedCaretIn(field);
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
function moveCaretToEnd(field: Element): boolean {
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

/** A mask that has put the caret on its first blank needs no click to do so. */
const isAtFirstBlank = ({ value, selectionStart }: HTMLInputElement): boolean =>
  !/\p{L}/u.test(value) && selectionStart === value.indexOf('_');

async function* clickAfterText(progress: Progress, field: HTMLInputElement): Stages {
  const padding = parseFloat(getComputedStyle(field).paddingRight);
  const position = { x: field.clientWidth - padding - 2, y: field.clientHeight / 2 };
  if ('x' in clearPointOn(field, { position })) yield* clickOn(progress, () => field, { position });
  await letPageRun(progress);
}

/** A caret that is moved loses its pending format, even if it moves to where it was. */
function isCaretAtEnd(editor: Element): boolean {
  const selection = getSelection();
  const { focusNode, focusOffset = 0 } = selection ?? {};
  if (!selection?.isCollapsed || !focusNode || !editor.contains(focusNode)) return false;
  const [end, offset] = endOf(editor);
  return focusNode === end && focusOffset === offset;
}

/** An editor learns of the selection from an event, and may put its older one back meanwhile. */
async function placeInEditor(progress: Progress, editor: Element): Promise<void> {
  for (let tries = 0; tries < 8; tries++) {
    if (!isCaretAtEnd(editor)) moveCaretToEnd(editor);
    const { wasDisturbed } = watchForDisturbance(editor);
    await letPageRun(progress);
    if (!wasDisturbed?.(editor)) return;
  }
}

/** Puts the caret where a click after the text would: at the end, unless the page then moves it. */
export async function* placeCaret(
  progress: Progress,
  field: Element,
  unfocusedValue: string,
): Stages {
  if (isEditor(field)) return await placeInEditor(progress, field);
  if (drawsOwnText(field)) {
    yield* sendKeys(progress, field, { chord: [Key.command, 'a'] });
    yield* sendKeys(progress, field, { keys: Key.right });
    return await letPageRun(progress);
  }
  await letPageRun(progress);
  if (field instanceof HTMLInputElement && field.type !== 'password' && !displayBoxOf(field)) {
    const isMasked = BLANKS.test(field.value) || (unfocusedValue === '' && field.value !== '');
    if (isMasked && isAtFirstBlank(field)) return;
    if (isMasked && field.scrollWidth <= field.clientWidth)
      return yield* clickAfterText(progress, field);
  }
  if (!moveCaretToEnd(field)) yield* sendKeys(progress, field, { keys: Key.end });
}
