import { done, isNotYet } from '../answer';
import { armKeys, isTextBox, reachField, takeFocus, watchForDisturbance } from '../fields/keyboard';
import { firstVisible } from '../reaching/target';
import { isPassword } from '../seeing/state';
import type { PageAction } from './plan';

/** WebDriver's code for it. */
const END_KEY = '\uE010';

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

export const type: PageAction<'type'> = async (args, attempt) => {
  const target = await reachField(firstVisible(args.steps), attempt);
  if (isNotYet(target)) return target;
  const field = target.element;
  const unfocused = takeFocus(field);
  if (unfocused) return unfocused;
  const lead = moveCaretToEnd(field) ? '' : END_KEY;
  const secret = isPassword(field);
  if (args.text === '') return done({ secret });
  armKeys(field, [...args.text].length + lead.length, args, watchForDisturbance(field));
  return done({ keys: lead + args.text, secret });
};
