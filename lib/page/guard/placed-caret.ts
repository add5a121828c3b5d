import type { ActionOf, Verb } from '../../bridge/actions';
import { encloses, focusedElement } from '../dom/tree';
import { isEditor, isTextBox } from '../seeing/controls';

const MOVING_KEYS = /^(Arrow|Page|Home$|End$)/;
const MODIFIERS = /^(Control|Meta|Alt|AltGraph|Shift)$/;

/** The field whose caret the test has placed, and the element that it clicked for that, with no position. */
let placed: { field: Element; clicked?: Element } | undefined;
let action: ActionOf<Verb> | undefined;
let aimedAt: Element | undefined;

export function noteCaretAction(next: ActionOf<Verb>): void {
  action = next;
  if (next.verb === 'fill' || next.verb === 'select') placed = undefined;
}

export const noteMouseAim = (element: Element): void => void (aimedAt = element);

/** `isBare` is for input that no action has aimed, such as that of `browser.press`. */
export function noteCaretInput(event: Event, isBare: boolean): void {
  if (!/^(focusin|keydown|mouseup)$/.test(event.type)) return;
  const field = focusedElement();
  const takesText = !!field && (isEditor(field) || isTextBox(field));
  // A drag's listener stays until the next action.
  const verb = isBare || action?.verb === 'drag' ? undefined : action?.verb;
  if (event.type === 'focusin') {
    // An editor gets the focus back from its toolbar, with the caret where it was.
    if (takesText && (field !== placed?.field || isTextBox(field))) placed = undefined;
  } else if (event instanceof KeyboardEvent) {
    if (!takesText || (verb && verb !== 'press') || MODIFIERS.test(event.key)) return;
    if (event.key === 'Tab' && !isEditor(field)) placed = undefined;
    else if (event.ctrlKey || event.metaKey || MOVING_KEYS.test(event.key)) placed = { field };
  } else if (takesText && encloses(field, event.composedPath()[0] as Element)) {
    if (verb === 'type' || verb === 'fill' || verb === 'select') return;
    const isAnywhere = verb === 'click' && !(action as ActionOf<'click'>).position;
    placed = { field, clicked: isAnywhere ? aimedAt : undefined };
  }
}

/** A click on the field as a whole only gives it the focus. One on a paragraph in it chooses a place. */
export function hasPlacedCaretIn(field: Element): boolean {
  if (!placed || placed.field !== focusedElement()) return false;
  if (placed.clicked && encloses(placed.clicked, field)) return false;
  return field === placed.field || field.contains(getSelection()?.focusNode ?? null);
}
