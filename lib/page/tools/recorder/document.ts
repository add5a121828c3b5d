// A `fill` would strip a document of its headings, links and pictures. So what a person does in one is
// written as they did it: a click for the caret, `type` for the text, and `press` for each other key.
import type { LocatorStep } from '../../../bridge/locator';
import type { Position } from '../../../bridge/records';
import { chooseSelector } from '../../selector-generator/choose-selector';
import { drawnDescendantsOf, lineageOf, matches } from '../../dom/tree';
import { focusHolderOf } from '../../fields/keyboard';
import { isCodeEditor } from '../../fields/neighbours';
import { drawsOnlyPart } from '../../fields/whole-text';
import { boxOf } from '../../seeing/boxes';
import { isEditor } from '../../seeing/controls';
import { positionIn } from './drag';
import { newId, reportAction, withdraw } from './outbox';

/** What plain lines are made of. */
const PLAIN =
  'p, div, br, span:not([contenteditable=false], [style*=color], [style*=font]), img:not([src])';

/** Once recorded key by key, a field stays so, since a `fill` would undo what those keys did. */
const documents = new WeakSet<Element>();

/** Whether a `fill` of the field's text would lose something: its format, or the lines that it does not draw. */
export function isDocument(field: Element): boolean {
  const isFormatted = (): boolean =>
    isEditor(field) &&
    !isCodeEditor(field) &&
    drawnDescendantsOf(field).some((part) => !matches(part, PLAIN));
  if (!documents.has(field) && (drawsOnlyPart(field) || isFormatted())) documents.add(field);
  return documents.has(field);
}

export const markAsDocument = (field: Element): void => void documents.add(field);

/** The characters that a person types in a row, which are one `type`. */
let typing: { id: string; field: Element; steps: LocatorStep[]; text: string } | undefined;
/** Chosen once, since a field with no name is known by text that is about to change. */
const selectors = new WeakMap<Element, LocatorStep[]>();

export function stepsOf(field: Element): LocatorStep[] {
  if (!selectors.has(field)) selectors.set(field, chooseSelector(field));
  return selectors.get(field) as LocatorStep[];
}

export const endTyping = (): void => void (typing = undefined);

export function reportTyping(field: Element, text: string): void {
  if (typing?.field !== field) typing = { id: newId(), field, steps: stepsOf(field), text: '' };
  typing.text += text;
  reportAction(typing.steps, { verb: 'type', text: typing.text }, { id: typing.id });
}

/** Takes back the last character that was typed, if there is one. */
export function rubOut(field: Element): boolean {
  if (typing?.field !== field || typing.text === '') return false;
  typing.text = [...typing.text].slice(0, -1).join('');
  if (typing.text === '') withdraw(typing.id);
  else reportTyping(field, '');
  return true;
}

/** The click that puts the caret at a point, given from the corner of its paragraph, which may move. */
export function caretClickAt(
  target: Element,
  point: Position,
): { element: Element; position: Position } {
  const holder = focusHolderOf(target);
  const isBlock = (part: Element): boolean =>
    part === holder || !getComputedStyle(part).display.startsWith('inline');
  const element = lineageOf(target).find(isBlock) ?? holder;
  const { x, y } = positionIn(element, point);
  const { width, height } = boxOf(element);
  const within = (at: number, size: number): number =>
    Math.max(1, Math.min(at, Math.floor(size) - 3));
  return { element, position: { x: within(x, width), y: within(y, height) } };
}
