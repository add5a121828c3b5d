import { isConnected } from '../dom/tree';
import type { KeyChecks } from '../guard/key-gesture';
import { isTextBox, watchForDisturbance } from './keyboard';

/** WebDriver's codes for two keys. */
const DELETE_KEY = '\uE017';
const SHIFT_KEY = '\uE008';

/** Text that has a key for each character. */
const PLAIN = /^[\p{L}\p{N}\p{P}\p{Sm}\p{Sc} ]*$/u;

function selectContent(field: Element): void {
  if (isTextBox(field)) field.select();
  else getSelection()?.selectAllChildren(field);
}

/** Enters text over the selection, through the browser's editor, as pasting does. */
function insert(field: Element, text: string): void {
  const request = new InputEvent('beforeinput', {
    inputType: 'insertText',
    data: text,
    bubbles: true,
    cancelable: true,
    composed: true,
  });
  if (field.dispatchEvent(request)) document.execCommand('insertText', false, text);
}

/** Whether one more key would add to the end of exactly this text. */
function awaitsNextKey(field: Element, text: string): boolean {
  if (!isTextBox(field) || !isConnected(field)) return true;
  return field.value === text && (field.selectionStart ?? text.length) === text.length;
}

/**
 * Begins to replace a focused field's content, and gives the real keys that are to finish it, so
 * that pages which listen for keys hear of the change.
 */
export function enterText(
  field: Element,
  text: string,
  keysHaveMissed: boolean,
): { keys: string; checks?: KeyChecks } {
  selectContent(field);
  if (text === '') return { keys: DELETE_KEY, checks: watchForDisturbance(field) };
  // Rich editors keep their own model, which only real keys are sure to reach.
  if (!isTextBox(field) && PLAIN.test(text))
    return { keys: text, checks: watchForDisturbance(field) };
  const [lead, last] = [text.slice(0, -1), text.slice(-1)];
  if (keysHaveMissed || !PLAIN.test(last)) {
    insert(field, text);
    return { keys: '' };
  }
  if (lead === '') return { keys: last, checks: watchForDisturbance(field) };
  insert(field, lead);
  if (awaitsNextKey(field, lead)) {
    // A key that was blocked, or that replaced the rest, must not pass for the page's formatting.
    const wentWrong = (current: Element): boolean =>
      isTextBox(current) && [lead, last].includes(current.value);
    return { keys: last, checks: { ...watchForDisturbance(field), wentWrong } };
  }
  // A page that made "1.00" of "1" would not make "12.00" of one more key.
  selectContent(field);
  insert(field, text);
  return { keys: SHIFT_KEY };
}
