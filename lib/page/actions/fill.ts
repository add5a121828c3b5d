import { quote } from '../../base/quote';
import { done, isNotYet, notYet, Refusal } from '../answer';
import { isConnected } from '../dom/tree';
import { enterText } from '../fields/enter-text';
import { armKeys, fieldFinderFor, isTextBox, reachField, takeFocus } from '../fields/keyboard';
import { announceChange } from '../fields/native-select';
import { valueOf } from '../fields/value';
import { expectEffect } from '../guard/effect';
import { firstVisible } from '../reaching/target';
import { isPassword } from '../seeing/state';
import type { PageAction } from './plan';
import { select } from './select';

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

const lettersAndDigits = (text: string): string =>
  text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/** A page may reformat what was entered, but not drop it or put the old value back. */
function tookEffect(wanted: string, before: string, actual: string): boolean {
  if (actual === wanted) return true;
  if (actual === '') return wanted.trim() === '';
  if (actual !== before) return true;
  const [kept, entered] = [lettersAndDigits(actual), lettersAndDigits(wanted)];
  const sameNumber = wanted !== '' && Number(actual.replace(/[^\d.-]/g, '')) === Number(wanted);
  return kept === entered || (sameNumber && /\d/.test(actual));
}

function setPicker(input: HTMLInputElement, text: string): void {
  const probe = input.cloneNode() as HTMLInputElement;
  probe.value = text;
  const kept =
    input.type === 'range'
      ? text !== '' && Number(probe.value) === Number(text)
      : input.type === 'color'
        ? probe.value === text.toLowerCase()
        : probe.value !== '' || text === '';
  if (!kept) {
    throw new Refusal(
      `a ${input.type} input cannot hold ${quote(text)}; it takes ${PICKERS[input.type]}`,
    );
  }
  if (input.value === probe.value) return;
  // This realm has the browser's own setter, so a framework's tracker sees a real change.
  input.value = text;
  announceChange(input);
}

function refuseUnfitText(field: HTMLInputElement | HTMLTextAreaElement, text: string): void {
  if (field.maxLength >= 0 && text.length > field.maxLength) {
    throw new Refusal(`it takes at most ${field.maxLength} characters, not ${text.length}`);
  }
  if (field.type === 'number' && text !== '' && !Number.isFinite(Number(text))) {
    throw new Refusal(`a number input cannot hold ${quote(text)}`);
  }
}

export const fill: PageAction<'fill'> = async (args, attempt) => {
  const element = firstVisible(args.steps);
  if (element instanceof HTMLSelectElement)
    return select({ ...args, verb: 'select', options: [args.text] }, attempt);
  const target = await reachField(element, attempt);
  if (isNotYet(target)) return target;
  const field = target.element;
  const { text } = args;
  const secret = isPassword(field);
  if (isTextBox(field)) refuseUnfitText(field, text);
  const unfocused = takeFocus(field);
  if (unfocused) return unfocused;

  const before = valueOf(field);
  const isPicker = field instanceof HTMLInputElement && field.type in PICKERS;
  if (!args.previous) {
    expectEffect(() => {
      const current = isConnected(field) ? field : fieldFinderFor(args)();
      const actual = current ? valueOf(current) : text;
      if (tookEffect(text, before, actual)) return done(null);
      return notYet(`the page left its value as ${secret && actual ? 'it was' : quote(actual)}`);
    });
  }
  if (isPicker) {
    setPicker(field, text);
    return done({});
  }
  if (text === '' && before === '') return done({ secret });

  const { keys, checks } = enterText(field, text, args.previous?.keys !== undefined);
  if (keys === '') return done({ secret });
  armKeys(field, [...keys].length, args, checks);
  return done({ keys, secret });
};
