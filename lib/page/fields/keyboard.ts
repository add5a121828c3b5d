import type { Aim } from '../actions/plan';
import { isNotYet, notYet, Refusal, type NotYet } from '../answer';
import { describeElement } from '../describing/describe-element';
import { encloses, focusedElement, isConnected, lineageOf, matches, shadowOf } from '../dom/tree';
import { arm } from '../guard/gesture';
import { KeyGesture, type KeyChecks } from '../guard/key-gesture';
import {
  finderFor,
  firstVisible,
  reach,
  refuseDisabled,
  type Attempt,
  type Target,
} from '../reaching/target';
import { controlOf } from '../seeing/state';

const NOT_FOR_TEXT = ['checkbox', 'radio', 'file', 'submit', 'button', 'reset', 'image'];

export const isTextBox = (element: Element): element is HTMLInputElement | HTMLTextAreaElement =>
  element instanceof HTMLTextAreaElement ||
  (element instanceof HTMLInputElement && !NOT_FOR_TEXT.includes(element.type));

const isEditor = (element: Element): element is HTMLElement =>
  element instanceof HTMLElement && element.isContentEditable;

/** The element that takes text for a match: itself, a label's control, or a component's field. */
export function fieldOf(element: Element): Element {
  const inner = shadowOf(element)?.querySelectorAll('input, textarea');
  return inner?.length === 1 ? (inner[0] as Element) : controlOf(element);
}

export const fieldFinderFor = (aim: Aim) => (): Element | undefined => {
  const element = finderFor(aim.steps)();
  return element && fieldOf(element);
};

/** Whether a person could write in a match now. */
export async function reachField(
  element: Element | NotYet,
  attempt: Attempt,
): Promise<Target | NotYet> {
  if (isNotYet(element)) return element;
  const field = fieldOf(element);
  if (!isTextBox(field) && !isEditor(field)) {
    if (matches(field, '[contenteditable]')) return notYet('it was read-only');
    const advice = matches(field, 'select') ? '; use select()' : '';
    throw new Refusal(`${describeElement(field)} does not take text${advice}`);
  }
  if (matches(field, '[readonly], [aria-readonly=true]')) return notYet('it was read-only');
  return refuseDisabled(field) ?? reach(field, attempt);
}

/** Inside an editor, the focus belongs to the editor as a whole. */
const focusHolderOf = (element: Element): Element =>
  isEditor(element) ? (lineageOf(element).findLast(isEditor) ?? element) : element;

export function takeFocus(element: Element): NotYet | undefined {
  const holder = focusHolderOf(element);
  if (holder instanceof HTMLElement || holder instanceof SVGElement) {
    const focus = holder instanceof HTMLElement ? HTMLElement.prototype.focus : holder.focus;
    focus.call(holder, { preventScroll: true });
  }
  const focused = focusedElement();
  if (!isConnected(element)) return notYet('the page kept replacing it');
  return focused && encloses(holder, focused) ? undefined : notYet('it would not take the focus');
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
  const element = firstVisible(aim.steps);
  if (isNotYet(element)) return element;
  const control = controlOf(element);
  // Keys for the page as a whole go wherever the focus is.
  if (matches(control, 'html, body')) return control;
  const target = refuseDisabled(control) ?? (await reach(control, attempt));
  // A person can press keys in a focused field that its own suggestions cover.
  const hasFocus = control === focusedElement() && !refuseDisabled(control);
  return (isNotYet(target) && !hasFocus ? target : takeFocus(control)) ?? control;
}
