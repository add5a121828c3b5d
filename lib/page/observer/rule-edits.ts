// No event tells of a style rule that a script has changed, and to read all rules again costs a snapshot most of its time.
import { prototypeOf } from './built-ins';
import { afterCalling } from './wrap';

let mayHaveEdited = false;

/** It stays so, since a script can keep a rule's `style` and change it at any time. */
export const mayHaveEditedRules = (): boolean => mayHaveEdited;

export function observeRuleEdits(): void {
  const rule = prototypeOf('CSSStyleRule');
  const note = (): boolean => (mayHaveEdited = true);
  for (const name of ['style', 'styleMap']) afterCalling(rule, name, note, 'get');
  for (const name of ['style', 'selectorText']) afterCalling(rule, name, note, 'set');
  afterCalling(rule, 'insertRule', note);
}
