import type { Aim } from '../actions/plan';
import { isNotYet, notYet, NonRetryableError, type NotYet } from '../answer';
import { describeElement } from '../describing/describe-element';
import { afterFlush } from '../dom/changes';
import {
  closestTo,
  drawnMatchesIn,
  encloses,
  focusedElement,
  isConnected,
  lineageOf,
  matches,
  shadowOf,
} from '../dom/tree';
import { triggerIn } from '../drop-downs/drop-down';
import { arm } from '../guard/gesture';
import { KeyGesture, type KeyChecks } from '../guard/key-gesture';
import { announceInput } from '../idle/ask-observer';
import { finderFor, findTarget, reach, refuseDisabled, type Attempt } from '../reaching/target';
import {
  controlOf,
  DROP_DOWNS,
  FIELDS,
  isEditor,
  isFormAssociated,
  isReadOnly,
  isTextBox,
} from '../seeing/controls';
import { editorOf, displayBoxOf, typingBoxOf, widgetOf } from '../seeing/stand-in';
import { isShown } from '../seeing/usable';
import { awaitPromptWork } from './own-timers';

/** The element that takes text for a match: its control or, for a drop-down, the box in that. */
export function fieldOf(element: Element): Element {
  const control = controlOf(element);
  if (isTextBox(control) || isEditor(control))
    return editorOf(control) ?? typingBoxOf(control) ?? control;
  const inner = drawnMatchesIn(
    control,
    'input, textarea, [contenteditable], [role~=textbox]',
  ).filter(
    (part) => takesText(part) && !closestTo(part, '[readonly][aria-hidden=true]') && isShown(part),
  );
  const isWrapper = matches(control, FIELDS) || !!shadowOf(control) || inner.some(displayBoxOf);
  return isWrapper && inner.length === 1 ? (inner[0] as Element) : control;
}

/** Also an element whose script draws the text itself, from the keys that it gets. */
export function takesText(field: Element): boolean {
  if (isTextBox(field) || isEditor(field)) return true;
  if (matches(field, '[contenteditable]')) return false;
  return matches(field, '[role~=textbox]:not([aria-readonly=true])');
}

export const fieldFinderFor = (aim: Aim) => (): Element | undefined => {
  const element = finderFor(aim.steps)();
  return element && fieldOf(element);
};

/** Whether a person could get at a control now, by itself or by what is drawn for it. */
async function reachControl(control: Element, attempt: Attempt): Promise<NotYet | undefined> {
  const target =
    refuseDisabled(control) ??
    (await reach(displayBoxOf(control) ?? control, attempt, { motionCheck: 'never' }));
  return isNotYet(target) ? target : undefined;
}

/** Gives the focus to a field, if a person could write in it now. */
export async function enterField(field: Element, attempt: Attempt): Promise<NotYet | undefined> {
  const isLocked = (): boolean =>
    isReadOnly(field) || (matches(field, '[contenteditable]') && !isEditor(field));
  // Sign-in pages keep a field read-only until it has the focus, so that browsers do not fill it in.
  const problem = (await reachControl(field, attempt)) ?? takeFocus(field);
  return isLocked() ? notYet('it was read-only') : problem;
}

export function assertTakesText(field: Element): void {
  if (
    takesText(field) ||
    isFormAssociated(field) ||
    matches(field, '[contenteditable], [role~=textbox]')
  )
    return;
  const advice = matches(field, `select, ${DROP_DOWNS}`) ? '; use select()' : '';
  throw new NonRetryableError(`${describeElement(field)} does not take text${advice}`);
}

/** Inside an editor, the focus belongs to the editor as a whole. */
export const focusHolderOf = (element: Element): Element =>
  isEditor(element) ? (lineageOf(element).findLast(isEditor) ?? element) : element;

export function holdsFocus(element: Element): boolean {
  const focused = focusedElement();
  return !!focused && encloses(focusHolderOf(element), focused);
}

export function takeFocus(element: Element): NotYet | undefined {
  const holder = focusHolderOf(element);
  if (holder instanceof HTMLElement || holder instanceof SVGElement) {
    const focus = holder instanceof HTMLElement ? HTMLElement.prototype.focus : holder.focus;
    focus.call(holder, { preventScroll: true });
  }
  if (!isConnected(element)) return notYet('the page kept replacing it');
  return holdsFocus(element) ? undefined : notYet('it would not take the focus');
}

export function armKeys(
  element: Element,
  keyCount: number,
  aim: Aim,
  checks: KeyChecks = {},
): void {
  arm(new KeyGesture(focusHolderOf(element), keyCount, fieldFinderFor(aim), checks));
}

/** In terms of text, since an editor may put the same selection on other nodes. */
function editingStateOf(field: Element): string {
  if (isTextBox(field)) return `${field.selectionStart} ${field.selectionEnd} ${field.value}`;
  const selection = getSelection();
  if (!selection?.rangeCount) return '';
  const selected = selection.getRangeAt(0);
  const before = document.createRange();
  before.setStart(field, 0);
  before.setEnd(selected.startContainer, selected.startOffset);
  return `${before.toString().trim().length} ${selected.toString().trim()}`;
}

/** Many pages select or reset a field's text a moment after it gets the focus. */
export function watchForDisturbance(field: Element): KeyChecks {
  const state = editingStateOf(field);
  return { wasDisturbed: (current) => editingStateOf(current) !== state };
}

/** Gives the focus to the match that a person would use. */
export async function focusControl(aim: Aim, attempt: Attempt): Promise<Element | NotYet> {
  const element = findTarget(aim.steps);
  if (isNotYet(element)) return element;
  const native = controlOf(element);
  const widget = widgetOf(native);
  const control = widget ? triggerIn(widget) : (editorOf(native) ?? typingBoxOf(native) ?? native);
  // Keys for the page as a whole go wherever the focus is.
  if (matches(control, 'html, body')) return control;
  const problem = await reachControl(control, attempt);
  // A person can press keys in a focused field that its own suggestions cover.
  const hasFocus = control === focusedElement() && !refuseDisabled(control);
  if (problem && !hasFocus) return problem;
  if (hasFocus || !isEditor(control) || !attempt.runsScripts) return takeFocus(control) ?? control;
  // An editor sets its selection some time after the focus, and would undo what the keys select.
  const serial = announceInput();
  const refusal = takeFocus(control);
  if (refusal) return refusal;
  await afterFlush();
  await awaitPromptWork(serial);
  return takeFocus(control) ?? control;
}
