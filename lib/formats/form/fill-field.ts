import { resolve } from 'node:path';
import { messageOf } from '../../base/message-of';
import { quote } from '../../base/text/quote';
import { evaluateIn } from '../../dsl/browser/evaluate';
import { parseKeys } from '../../dsl/browser/keys';
import type { Query } from '../../dsl/query/query';
import { subjectOf } from '../../dsl/calls/subject';
import type { FieldValue } from './scenario';

interface Control {
  type: string;
  value: string;
  label: string;
  index: number;
  /** Set for an input that only carries the value of a drop-down beside it. */
  isBehindWidget: boolean;
}

const cssString = (text: string): string =>
  `"${text.replace(/["\\\p{Cc}]/gu, (character) => `\\${character.charCodeAt(0).toString(16)} `)}"`;

// These two run in the page.
const describeControls = (controls: HTMLInputElement[]): Control[] =>
  controls.map((control, index) => ({
    type: control.type ?? '',
    value: control.value,
    index,
    label: control.labels?.[0]?.textContent?.trim() ?? '',
    isBehindWidget:
      control.matches(
        'input:is([type=hidden], [aria-hidden=true]):not([type=checkbox], [type=radio])',
      ) &&
      [control.nextElementSibling, control.previousElementSibling].some((sibling) => {
        const opener = '[role~=combobox], [aria-haspopup=listbox]';
        return sibling?.matches(opener) || sibling?.querySelector(opener);
      }),
  }));
const setHidden = ([input]: HTMLInputElement[], value: string): void =>
  input?.setAttribute('value', value);

function inPage(query: Query, ...codeAndArguments: unknown[]): unknown {
  const { tab, locator } = subjectOf(query);
  return evaluateIn(tab, codeAndArguments, locator);
}

function setToggles(field: Query, toggles: Control[], value: FieldValue): void {
  const wanted =
    typeof value === 'boolean' && toggles[0]?.type === 'checkbox'
      ? undefined
      : [value].flat().map(String);
  const chosen = wanted
    ? wanted.map((choice) => {
        const toggle =
          toggles.find((candidate) => candidate.value === choice) ??
          toggles.find(({ label }) => label === choice);
        if (toggle) return toggle;
        const choices = toggles.map((candidate) => quote(candidate.value)).join(', ');
        throw new Error(
          `${subjectOf(field).description} has no choice ${quote(choice)}. It has ${choices}.`,
        );
      })
    : toggles.filter(() => value);
  for (const toggle of toggles) {
    if (chosen.includes(toggle)) field.at(toggle.index).check();
    else if (toggle.type === 'checkbox' && field.at(toggle.index).checked)
      field.at(toggle.index).uncheck();
  }
}

/** The value may be one that only the form knows, such as an id, and that no option shows. */
function chooseOrSet(field: Query, values: string[]): void {
  try {
    field.select(values);
  } catch (error) {
    if (
      !messageOf(error).includes('it had no option') &&
      !messageOf(error).includes('it was hidden')
    )
      throw error;
    subjectOf(field).tab.call(
      'pressKeys',
      { keys: parseKeys('Escape') },
      { what: 'close the list' },
    );
    inPage(field, setHidden, values.join());
  }
}

/** Sets the field of this name in whichever way its kind takes. Files are found from `folder`. */
export function fillField(form: Query, name: string, value: FieldValue, folder: string): void {
  const field = form.find(`[name=${cssString(name)}]`);
  field.should.be.present;
  const controls = inPage(field, describeControls) as Control[];
  // Some frameworks put a hidden input before a checkbox, for when it is not checked.
  const shown = controls.filter(({ type }) => type !== 'hidden');
  const type = shown[0]?.type ?? 'hidden';
  const values = [value].flat().map(String);
  const isBehindWidget = controls.some((control) => control.isBehindWidget);
  if (type === 'checkbox' || type === 'radio') setToggles(field, shown, value);
  else if (type === 'hidden' && isBehindWidget) chooseOrSet(field, values);
  else if (type.startsWith('select') || isBehindWidget) field.select(values);
  else if (type === 'file') field.upload(values.map((path) => resolve(folder, path)));
  else if (type === 'hidden') inPage(field, setHidden, String(value));
  else if (!Array.isArray(value)) field.fill(String(value));
  else
    for (const [index, item] of values.entries())
      field.at(shown[index]?.index ?? controls.length).fill(item);
}
