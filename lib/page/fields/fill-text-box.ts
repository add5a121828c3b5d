import { drawnParentOf, matches } from '../dom/tree';
import { isFormattingOf } from '../formatting/is-formatting';
import type { TextBox } from '../seeing/controls';
import { isPassword } from '../seeing/state';
import { textOf } from '../seeing/text';
import { Key } from '../stages/stage-input';
import { letPageRun, type Progress, type Stages } from '../stages/stages';
import { edit, isTypable, offerPaste, selectContent } from './editing';
import { FieldFill } from './field-fill';
import { takeFocus, watchForDisturbance } from './keyboard';
import { segmentsFor, segmentValueOf } from './segments';

const valueIn = ({ field }: FieldFill): string => (field as TextBox).value;

/** A phone field may move the country's code out of its value, to show it alongside. */
function withCodeShownBeside(field: TextBox, text: string): string {
  const beside = text.startsWith('+') && drawnParentOf(field);
  const code = beside && field.value && /\+\d{1,3}\b/.exec(textOf(beside))?.[0];
  return code ? `${code} ${field.value}` : field.value;
}

function holdsText(element: Element, given: string): boolean {
  const field = element as TextBox;
  const text = given.replace(/\r\n?/g, '\n');
  const { value, selectionStart, selectionEnd } = field;
  if (value === text) return true;
  // A password has no other spelling, though a PIN may have a mask.
  if (isPassword(field) && /\D/.test(text)) return false;
  const lineCountOf = (lines: string): number => lines.trim().split('\n').length;
  if (matches(field, 'textarea') && lineCountOf(value) !== lineCountOf(text)) return false;
  const candidates = [value, withCodeShownBeside(field, text)];
  // A completion that is still selected is only a suggestion.
  if (selectionStart && selectionEnd === value.length)
    candidates.push(value.slice(0, selectionStart));
  // The first box of a code shares the text out among them all.
  const boxes = segmentsFor(field);
  if (boxes[0] === field) candidates.push(boxes.map(segmentValueOf).join(''));
  return candidates.some((candidate) => isFormattingOf(text, candidate));
}

/** Some pages move the caret or reset the text just after the focus, and so spoil the first try. */
async function* empty(fill: FieldFill): Stages {
  for (let tries = 0; tries < 3 && valueIn(fill) !== ''; tries++) {
    selectContent(fill.field);
    const plan = { keys: Key.delete, maySuffice: fill.text === '' };
    if (!(yield* fill.keys(plan, watchForDisturbance(fill.field))).miss) return;
  }
}

async function* insertWhole(fill: FieldFill): Stages {
  selectContent(fill.field);
  edit(fill.field, 'insertText', fill.text);
  yield* fill.finishWithKey();
}

/**
 * The quick way, for a field that takes text as it comes: all but the last character, then a key.
 * Without the key, a page that listens for `keyup` would miss the change.
 */
async function* insertThenPress(fill: FieldFill): Stages<boolean | void> {
  const [lead, last] = [fill.text.slice(0, -1), fill.text.slice(-1)];
  if (!isTypable(last)) return yield* insertWhole(fill);
  selectContent(fill.field);
  if (lead !== '') edit(fill.field, 'insertText', lead);
  const { value, selectionStart } = fill.field as TextBox;
  // A page that made "1.00" of "1" would not make "12.00" of one more key.
  if (lead !== '' && (value !== lead || (selectionStart ?? lead.length) !== lead.length))
    return yield* insertWhole(fill);
  // A key that was blocked, or that replaced the rest, must not pass for the page's formatting.
  const wentWrong = (): boolean => lead !== '' && [lead, last].includes(valueIn(fill));
  const checks = { ...watchForDisturbance(fill.field), wentWrong };
  const { miss } = yield* fill.keys({ keys: last, maySuffice: true }, checks);
  if (miss && !takeFocus(fill.field)) return yield* insertWhole(fill);
  // It took the text and then emptied itself, as after a wrong code. Again would send it twice.
  return valueIn(fill) !== '';
}

async function* paste(fill: FieldFill): Stages {
  yield* empty(fill);
  selectContent(fill.field);
  if (!offerPaste(fill.field, fill.text)) edit(fill.field, 'insertText', fill.text);
  yield* fill.finishWithKey();
}

async function* pressEachKey(fill: FieldFill): Stages {
  if (!isTypable(fill.text) || fill.text.length > MOST_KEYS_PACED) return;
  yield* empty(fill);
  for (const key of fill.text) {
    await letPageRun(fill.progress);
    if ((yield* fill.keys({ keys: key })).miss) return;
  }
}

/** For a mask that takes Backspace, and not the deletion of a selection. */
async function* rubOut(fill: FieldFill): Stages {
  const count = Math.min(valueIn(fill).length, MOST_KEYS_PACED);
  yield* fill.keys({ keys: Key.end + Key.backspace.repeat(count) });
}

const MOST_KEYS_PACED = 100;

/** Replaces the content of an input or a textarea that has the focus. */
export async function* fillTextBox(progress: Progress, field: TextBox, text: string): Stages {
  const ways = text === '' ? [empty, rubOut] : [insertThenPress, pressEachKey, paste];
  if (text !== '' || field.value !== '')
    yield* new FieldFill(progress, field, text, holdsText).tryEach(ways);
}
