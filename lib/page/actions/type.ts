import { isNotYet, notYet, NonRetryableError } from '../answer';
import { selectDeep } from '../dom/deep-search';
import { encloses, focusedElement, isConnected, matches, textContentOf } from '../dom/tree';
import { ownsCaret, placeCaret } from '../fields/caret';
import { keepCaret } from '../fields/editing';
import {
  assertTakesText,
  enterField,
  fieldFinderFor,
  fieldOf,
  focusHolderOf,
  takeFocus,
  takesText,
  watchForDisturbance,
} from '../fields/keyboard';
import { drawsOwnText } from '../fields/lines';
import { clearPointOn } from '../reaching/expose';
import { findTarget } from '../reaching/target';
import { FIELDS, isTextBox, segmentsIn } from '../seeing/controls';
import { displayBoxOf } from '../seeing/stand-in';
import { isFocused, isPassword } from '../seeing/state';
import { isShown } from '../seeing/usable';
import { Key, sendKeys } from '../stages/stage-input';
import {
  happensSoon,
  inStages,
  letPageRun,
  untilClear,
  type Progress,
  type Stages,
} from '../stages/stages';
import type { PageAction } from './plan';

/** How long a page gets to move on from a box that is full. */
const HANDING_ON = 100;

/** Some masks appear, and move the caret, a tenth of a second after the focus. */
const MASK_DELAY = 130;

const mayBeMasked = (text: string): boolean => /^[\d(+]/.test(text) && text.length <= 32;

const roomIn = (field: Element): number =>
  isTextBox(field) && field.maxLength > 0 ? field.maxLength - field.value.length : Infinity;

function nextFieldAfter(field: Element): Element | undefined {
  const fields = selectDeep(document, FIELDS).filter((other) => other === field || isShown(other));
  return fields[fields.indexOf(field) + 1];
}

/** Whether the page has handed on, as a code's boxes do, and not had its focus stolen. */
function hasHandedOn(field: Element, focused: Element, startedEmpty: boolean): boolean {
  if (!takesText(focused) && !matches(focused, '[role~=spinbutton]')) return false;
  if (
    !isConnected(field) ||
    roomIn(field) <= 0 ||
    !('x' in clearPointOn(displayBoxOf(field) ?? field))
  )
    return true;
  const isSegment = matches(field, '[role~=spinbutton]');
  return (startedEmpty || isSegment) && focused === nextFieldAfter(field);
}

async function* typeKeys(
  progress: Progress,
  first: Element,
  text: string,
  keepsCaret: boolean,
): Stages {
  const keys = [...text];
  let field = first;
  const textIn = (): string => (isTextBox(field) ? field.value : textContentOf(field));
  let startedEmpty = textIn() === '';
  // Masks and codes act between keys, so they get one at a time. The first key shows which this is.
  let isPaced = mayBeMasked(text);
  let count = 1;
  while (keys.length > 0) {
    const before = textIn();
    const restoreCaret = keepCaret(field);
    // What follows such a key may go into another field, which may be for a password.
    const handingOn = keys.findIndex((key) => key === Key.tab || key === Key.enter);
    const batch = keys.slice(0, Math.min(count, handingOn + 1 || Infinity));
    const plan = { keys: batch.join(''), continues: batch.length < keys.length };
    const outcome = yield* sendKeys(progress, field, plan, watchForDisturbance(field));
    const sent = keys.splice(0, outcome.miss ? (outcome.keys ?? 0) : batch.length);
    if (outcome.miss && plan.continues) yield { notYet: outcome.miss };
    const returnToCaret = async function* (): Stages {
      if (!keepsCaret || field !== first || drawsOwnText(field))
        return yield* placeCaret(progress, field, textIn());
      // Keys that have landed have carried the caret on, and only the focus was lost.
      if (sent.length === 0 && !restoreCaret())
        throw new NonRetryableError('the page moved the caret that the test had placed');
    };
    await letPageRun(progress);
    const hasFocus = (): boolean =>
      encloses(focusHolderOf(field), focusedElement() ?? document.body);
    if (sent.length > 0 && roomIn(field) === 0 && textIn() !== before)
      await happensSoon(progress, HANDING_ON, () => !hasFocus());
    isPaced ||=
      isTextBox(field) &&
      !drawsOwnText(field) &&
      roomIn(field) >= 0 &&
      textIn() !== before + sent.join('') &&
      keys.length <= 100;

    if (!hasFocus()) {
      const focused = focusedElement() ?? document.body;
      const wasMeant = sent.includes(Key.tab) || sent.includes(Key.enter);
      if (
        wasMeant ||
        (keys.length < [...text].length && hasHandedOn(field, focused, startedEmpty))
      ) {
        field = focused;
        progress.secret ||= isPassword(field);
        startedEmpty = textIn() === '';
        isPaced ||= !wasMeant;
      } else {
        field = yield* untilClear(() => {
          const twin = isConnected(field) ? field : fieldFinderFor(progress.aim)();
          return twin ? (takeFocus(twin) ?? twin) : notYet('the page took it away');
        });
        yield* returnToCaret();
      }
    } else if (outcome.miss) yield* returnToCaret();
    count = isPaced ? 1 : roomIn(field) > 0 ? roomIn(field) : Infinity;
  }
}

export const type: PageAction<'type'> = (args, attempt) =>
  inStages(args, attempt, async function* (progress) {
    const { field, value, keepsCaret, hadFocus } = yield* untilClear(async () => {
      const element = findTarget(args.steps);
      if (isNotYet(element)) return element;
      const [field = fieldOf(element)] = segmentsIn(element);
      if (!matches(field, '[role~=spinbutton]')) assertTakesText(field);
      const state = {
        field,
        value: isTextBox(field) ? field.value : '',
        keepsCaret: ownsCaret(field),
        hadFocus: isFocused(field),
      };
      return (await enterField(field, progress.attempt)) ?? state;
    });
    progress.secret = isPassword(field);
    if (!hadFocus && mayBeMasked(args.text) && isTextBox(field))
      await happensSoon(progress, MASK_DELAY, () => field.value !== value);
    if (!keepsCaret && !matches(field, '[role~=spinbutton]:not(input)'))
      yield* placeCaret(progress, field, value);
    yield* typeKeys(progress, field, args.text, keepsCaret);
  });
