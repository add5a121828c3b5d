import { chooseSelector } from '../../selector-generator/choose-selector';
import { CLICKABLES } from '../../selector-generator/clickable';
import { focusedElement, matches, shadowOf, tagOf } from '../../dom/tree';
import { isMac } from '../../fields/editing';
import { isEditor, isToggle } from '../../seeing/controls';
import { checkedStateOf } from '../../seeing/state';
import { Choice } from './choice';
import { clicks, clicksInto, reportClick } from './clicks';
import { endTyping, isDocument, markAsDocument, reportTyping, rubOut, stepsOf } from './document';
import { RecordedFill, fieldTaking, readValue, STEPPED } from './recorded-fill';
import { isToggleLike } from './meant';
import { lookAgain, report, reportAction, withdraw } from './outbox';

const RADIOS = '[type=radio], [role~=radio]';
const NAMED_KEYS =
  /^(Enter|Escape|Tab|Backspace|Delete|Insert|Home|End|Page(Up|Down)|Arrow\w+|F([1-9]|1[0-2]))$/;
/** What the browser does about these is recorded as a visit, a reload or a move in history. */
const BROWSERS_OWN =
  /^(F5|F6|F1[12]|Alt\+(Arrow(Left|Right)|d|Tab)|ControlOrMeta\+(Shift\+)?([lrtwnq]|Tab))$/i;
const EDITING =
  /^(Shift\+)?(.|Space)$|(Backspace|Delete|Insert|Home|End|Arrow(Left|Right))$|^ControlOrMeta\+(Shift\+)?[acvxyz]$/iu;

export function heldKeys(event: KeyboardEvent | MouseEvent): string[] {
  return [
    event.ctrlKey && (isMac ? 'Control' : 'ControlOrMeta'),
    event.metaKey && (isMac ? 'ControlOrMeta' : 'Meta'),
    event.altKey && 'Alt',
    event.shiftKey && 'Shift',
  ].filter((name): name is string => !!name);
}

/** Nothing for a modifier by itself, or a key that a test cannot press. */
function keysOf(event: KeyboardEvent): string[] | undefined {
  const { key } = event;
  const isCharacter = [...key].length === 1;
  if (event.isComposing || (!isCharacter && !NAMED_KEYS.test(key))) return undefined;
  const held = event.getModifierState('AltGraph') ? [] : heldKeys(event);
  const isInKey = isCharacter && key !== ' ' && held.join() === 'Shift';
  return [...(isInKey ? [] : held), key === ' ' ? 'Space' : key];
}

/** Any input that may change a field's value. */
export function onEditing(field: Element, deletes: boolean, hasChanged = false): RecordedFill {
  const entry = RecordedFill.in(field, clicksInto(field), hasChanged);
  clicks.length = 0;
  entry.mayBeEmptied = deletes;
  if (Choice.current && !Choice.current.inputs.includes(entry.id))
    Choice.current.inputs.push(entry.id);
  entry.follow();
  return entry;
}

/** Enter either breaks a line or sends the text, and only the outcome tells which. */
function followEnter(entry: RecordedFill, id: string): void {
  const lines = (): number => readValue(entry.field)?.split('\n').length ?? 0;
  const before = lines();
  let isBreak = false;
  const look = (): void => {
    if (
      isBreak ||
      lines() <= before ||
      (RecordedFill.current && RecordedFill.current.field !== entry.field)
    )
      return;
    isBreak = true;
    withdraw(id);
    RecordedFill.current = entry;
    entry.read();
  };
  entry.field.addEventListener('input', look, { once: true });
  lookAgain(look);
  lookBeforeNextKey = look;
}

/** An arrow key checks the next radio button. */
function followRadios(from: Element, id: string): void {
  let isKnown = false;
  const look = (): void => {
    const to = focusedElement();
    if (isKnown || !to || to === from || !matches(to, RADIOS) || !checkedStateOf(to)) return;
    isKnown = true;
    reportAction(chooseSelector(to), { verb: 'check', checked: true }, { id });
  };
  lookAgain(look);
  lookBeforeNextKey = () => (look(), (isKnown = true));
}

/** A key in a formatted document. Gives false for one that is like any other key on the page. */
function onDocumentKey(field: Element, keys: string[]): boolean {
  const chord = keys.join('+');
  RecordedFill.end();
  clicks.length = 0;
  // What is pasted is typed, since a test has a clipboard of its own.
  if (/^ControlOrMeta\+(Shift\+)?v$/i.test(chord) || (chord === 'Backspace' && rubOut(field)))
    return true;
  if (/^(Shift\+)?Space$|^.$/u.test(chord))
    reportTyping(field, chord.endsWith('Space') ? ' ' : chord);
  else {
    endTyping();
    if (keys.at(-1) === 'Tab') return false;
    reportAction(stepsOf(field), { verb: 'press', keys });
  }
  return true;
}

let lookBeforeNextKey: (() => void) | undefined;

export function onKeyDown(event: KeyboardEvent, target: Element): void {
  lookBeforeNextKey?.();
  lookBeforeNextKey = undefined;
  const keys = keysOf(event);
  const chord = keys?.join('+') ?? '';
  if (!keys || BROWSERS_OWN.test(chord)) return;
  // The field in a closed component cannot be seen, and may be a password.
  const isClosed =
    tagOf(target).includes('-') &&
    !shadowOf(target) &&
    !matches(target, '[tabindex], [contenteditable]');
  if (isClosed && EDITING.test(chord)) return;
  const isTab = keys.at(-1) === 'Tab';
  const choice = Choice.at(target);
  if (choice?.isNative && !isTab) return;
  const field = fieldTaking(target);
  if (field && isEditor(field) && /^ControlOrMeta\+[biu]$/i.test(chord)) markAsDocument(field);
  if (field && !choice && isDocument(field) && onDocumentKey(field, keys)) return;
  endTyping();
  const isMultiline =
    !!field && !matches(field, 'input, fieldset, [role~=group]') && !matches(field, STEPPED);
  const movesInField =
    /(Arrow|Page)(Up|Down)$/.test(chord) && (isMultiline || matches(target, STEPPED));
  if (choice && /^(Enter|Space|Tab)$/.test(chord) && !(field && chord === 'Space')) choice.take();
  choice?.follow();
  if (field && (EDITING.test(chord) || movesInField))
    return void onEditing(field, /(Backspace|Delete|\+[xzy])$/i.test(chord));
  const entry =
    field && isMultiline && keys.at(-1) === 'Enter'
      ? onEditing(field, false)
      : RecordedFill.current;
  RecordedFill.end();
  if (choice?.isLeftOpen && chord === 'Escape') return;
  const isPressed =
    chord === 'Space'
      ? isToggleLike(target) || matches(target, 'button, summary, [role~=button], input')
      : chord === 'Enter' && matches(target, CLICKABLES) && !isToggle(target);
  if (!field && !choice && isPressed)
    return matches(target, 'input[type=file i]') ? undefined : reportClick(target);
  const steps = field && !isTab && (entry?.field === field ? entry.steps : chooseSelector(target));
  const id = steps
    ? reportAction(steps, { verb: 'press', keys }, { replaces: clicksInto(field) })
    : report({ method: 'pressKeys', args: { keys } });
  clicks.length = 0;
  choice?.inputs.push(id);
  if (chord.startsWith('Arrow') && matches(target, RADIOS)) followRadios(target, id);
  if (entry && isMultiline && keys.at(-1) === 'Enter') followEnter(entry, id);
}
