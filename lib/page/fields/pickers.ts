import { quote } from '../../base/text/quote';
import { NonRetryableError } from '../answer';
import { attributeOf } from '../dom/tree';
import type { Progress } from '../stages/stages';
import { announceChange } from './announce-change';
import { FieldFill } from './field-fill';
import { valueOf } from './value';

/** Inputs set through a picker, whose keys depend on the browser's language, with their formats. */
const PICKERS: Record<string, string | undefined> = {
  date: '1999-12-31',
  time: '23:59',
  'datetime-local': '1999-12-31T23:59',
  month: '1999-12',
  week: '1999-W52',
  color: '#ff8800',
  range: 'a number between its min and max, on a step',
};

export const isPicker = (field: Element): field is HTMLInputElement =>
  field instanceof HTMLInputElement && field.type in PICKERS;

export async function setPicker(
  progress: Progress,
  input: HTMLInputElement,
  text: string,
): Promise<void> {
  const probe = input.cloneNode() as HTMLInputElement;
  probe.value = text;
  const kept =
    input.type === 'range'
      ? text !== '' && Number(probe.value) === Number(text)
      : input.type === 'color'
        ? probe.value === text.toLowerCase()
        : probe.value !== '' || text === '';
  if (!kept) {
    throw new NonRetryableError(
      `a ${input.type} input cannot hold ${quote(text)}; it takes ${PICKERS[input.type]}`,
    );
  }
  const { value } = probe;
  // A slider that a library draws says its value in words, which change only if the library has heard.
  const spoken = (field: Element): string | null =>
    attributeOf(field, 'aria-valuetext') ?? attributeOf(field, 'aria-valuenow');
  const stale = input.value !== value && spoken(input) === input.value ? input.value : undefined;
  const fill = new FieldFill(
    progress,
    input,
    text,
    (field) => valueOf(field) === value && spoken(field) !== stale,
  );
  if (input.value !== value) {
    // This realm has the browser's own setter, so a framework's tracker sees a real change.
    input.value = text;
    announceChange(input);
  }
  await fill.settle();
}
