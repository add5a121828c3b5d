import { quote } from '../../base/text/quote';
import { isNotYet, NonRetryableError, type NotYet } from '../answer';
import { matches } from '../dom/tree';
import { choose } from '../drop-downs/choose';
import { isDropDown } from '../drop-downs/drop-down';
import { fillEditor } from '../fields/fill-editor';
import { fillSegments } from '../fields/fill-segments';
import { fillTextBox } from '../fields/fill-text-box';
import { assertTakesText, enterField, fieldOf, takesText } from '../fields/keyboard';
import { beginValueOf } from '../fields/later-undo';
import { drawsOwnText } from '../fields/lines';
import { isPicker, setPicker } from '../fields/pickers';
import { divideAmong, segmentsFor } from '../fields/segments';
import { stepTo } from '../fields/step-to';
import { findTarget } from '../reaching/target';
import { FIELDS, isReadOnly, isTextBox, segmentsIn } from '../seeing/controls';
import { isPassword } from '../seeing/state';
import { inStages, untilClear, type Progress, type Stages } from '../stages/stages';
import type { PageAction } from './plan';

function refuseUnfitText(field: HTMLInputElement | HTMLTextAreaElement, text: string): void {
  if (field.maxLength >= 0 && text.length > field.maxLength) {
    throw new NonRetryableError(
      `it takes at most ${field.maxLength} characters, not ${text.length}`,
    );
  }
  if (field.type === 'number' && text !== '' && !Number.isFinite(Number(text))) {
    throw new NonRetryableError(`a number input cannot hold ${quote(text)}`);
  }
}

/** One box of several is filled by itself, unless the text is too long for it. */
function partsFor(field: Element, text: string): Map<Element, string> | undefined {
  const isWhole = !matches(field, FIELDS);
  const overflows = isTextBox(field) && field.maxLength > 0 && text.length > field.maxLength;
  const isDate = matches(field, '[role~=spinbutton]:not(input)') && /\d\D+\d+\D+\d/.test(text);
  const segments = isWhole || overflows || isDate ? segmentsFor(field) : [];
  const parts = segments.length > 0 ? divideAmong(segments, text) : undefined;
  if (parts || !isWhole || segments.length === 0) return parts;
  throw new NonRetryableError(
    `it has ${segments.length} parts, among which the text does not divide`,
  );
}

/** Chooses the way of entry from the kind of field, once a person could write in it. */
async function wayFor(progress: Progress, text: string): Promise<Stages | undefined | NotYet> {
  const element = findTarget(progress.aim.steps);
  if (isNotYet(element)) return element;
  const field = fieldOf(element);
  beginValueOf(field);
  progress.secret = [field, ...segmentsIn(field)].some(isPassword);
  if (isDropDown(field) && (!takesText(field) || isReadOnly(field)))
    return choose(progress, field, [text]);
  const parts = partsFor(field, text);
  if (parts) return fillSegments(progress, parts);
  const isStepped = matches(field, '[role~=slider], [role~=spinbutton]') && !takesText(field);
  if (!isStepped) assertTakesText(field);
  if (isTextBox(field)) refuseUnfitText(field, text);
  const problem = await enterField(field, progress.attempt);
  if (problem) return problem;
  if (isStepped) return stepTo(progress, field, text);
  if (isPicker(field)) return void (await setPicker(progress, field, text));
  if (isTextBox(field) && !drawsOwnText(field)) return fillTextBox(progress, field, text);
  if (matches(field, '[role~=spinbutton]')) return fillSegments(progress, new Map([[field, text]]));
  return fillEditor(progress, field, text);
}

export const fill: PageAction<'fill'> = (args, attempt) =>
  inStages(args, attempt, async function* (progress) {
    const way = yield* untilClear(() => wayFor(progress, args.text));
    if (way) yield* way;
  });
