import { done, isNotYet, notYet, Refusal, type Answer, type NotYet } from '../answer';
import { describeElement } from '../describing/describe-element';
import { controlOf, isPassword } from '../seeing/state';
import { encloses, focusedElement, isConnected, lineageOf, matches, shadowOf } from '../dom/tree';
import { arm } from '../guard/gesture';
import { KeyGesture, type KeyChecks } from '../guard/key-gesture';
import { finderFor, type Aim, type Plan } from '../actions/plan';
import { firstVisible, reach, refuseDisabled, type Attempt, type Target } from '../reaching/target';

/** WebDriver's code for it. */
const END_KEY = '\uE010';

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

/** Returns false where only the End key can move the caret, as in an email field. */
function moveCaretToEnd(field: Element): boolean {
  if (!isTextBox(field)) {
    getSelection()?.selectAllChildren(field);
    getSelection()?.collapseToEnd();
  } else if (field.selectionStart !== null) {
    field.setSelectionRange(field.value.length, field.value.length);
  } else return field.value === '' || !['email', 'number'].includes(field.type);
  return true;
}

export async function aimType(
  args: Aim & { text: string; keyCount: number },
  attempt: Attempt,
): Promise<Answer<Plan>> {
  const target = await reachField(firstVisible(args.steps), attempt);
  if (isNotYet(target)) return target;
  const field = target.element;
  const unfocused = takeFocus(field);
  if (unfocused) return unfocused;
  const lead = moveCaretToEnd(field) ? '' : END_KEY;
  const secret = isPassword(field);
  if (args.text === '') return done({ secret });
  armKeys(field, args.keyCount + lead.length, args, watchForDisturbance(field));
  return done({ keys: lead + args.text, secret });
}

/** Focuses the element and, given a `keyCount`, gets ready for that many keys. */
export async function aimFocus(
  args: Aim & { keyCount?: number },
  attempt: Attempt,
): Promise<Answer<Plan>> {
  const element = firstVisible(args.steps);
  if (isNotYet(element)) return element;
  const control = controlOf(element);
  // Keys for the page as a whole go wherever the focus is.
  if (!matches(control, 'html, body')) {
    const target = refuseDisabled(control) ?? (await reach(control, attempt));
    // A person can press keys in a focused field that its own suggestions cover.
    const hasFocus = control === focusedElement() && !refuseDisabled(control);
    const obstacle = isNotYet(target) && !hasFocus ? target : takeFocus(control);
    if (obstacle) return obstacle;
  }
  if (args.keyCount === undefined) return done({});
  armKeys(control, args.keyCount, args);
  return done({ keys: '' });
}
