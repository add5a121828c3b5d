import { elementAt } from '../dom/element-at';
import {
  drawnChildrenOf,
  drawnDescendantsOf,
  isElement,
  matches,
  tagOf,
  textContentOf,
} from '../dom/tree';
import { boxOf, contentBoxesOf, middleOf } from '../seeing/boxes';
import { isEditor, isTextBox } from '../seeing/controls';
import { displayBoxOf } from '../seeing/stand-in';
import { isVisible } from '../seeing/visible';

/** A transparent textarea that lies over its own picture holds all its text, as any other does. */
const isSmallBeside = (input: Element, displayBox: Element | undefined): boolean =>
  !!displayBox &&
  (!isVisible(input) ||
    boxOf(input).width < boxOf(displayBox).width / 2 ||
    boxOf(input).height <= 4 ||
    !isTextBox(input));

/** An editor that takes keys in an invisible input, and draws its text somewhere else. */
export const drawsOwnText = (field: Element): boolean =>
  matches(field, 'textarea, [role~=textbox]:not(input)') &&
  !isEditor(field) &&
  isSmallBeside(field, displayBoxOf(field));

/** Editors pad their text with these, to give the caret somewhere to stand. */
const plain = (text: string): string =>
  text.replaceAll('\u00a0', ' ').replace(/[\u200b\ufeff]/g, '');

const isPlaceholder = (element: Element): boolean =>
  matches(element, '[contenteditable=false]') &&
  (matches(element, '[aria-hidden=true]') || getComputedStyle(element).pointerEvents === 'none');

/** An editor's text, with one line break between paragraphs, as it would be typed. */
export function linesOf(editor: Element): string {
  const lines: string[] = [];
  let line: string | undefined;
  const endLine = (): void => {
    lines.push(line ?? '');
    line = undefined;
  };
  const visit = (element: Element): void => {
    const { display, whiteSpace } = getComputedStyle(element);
    if (display === 'none' || isPlaceholder(element)) return;
    if (tagOf(element) === 'br') return endLine();
    const isBlock = !/^(inline|contents|ruby)/.test(display);
    if (isBlock && line !== undefined) endLine();
    for (const child of drawnChildrenOf(element)) {
      if (isElement(child)) visit(child);
      if (!(child instanceof Text)) continue;
      const keepsSpace = !['normal', 'nowrap'].includes(whiteSpace);
      const collapsed = child.data.replace(/[ \t\r\n]+/g, ' ');
      const text = keepsSpace ? child.data : line ? collapsed : collapsed.replace(/^ /, '');
      for (const [index, part] of text.split('\n').entries()) {
        if (index > 0) endLine();
        if (part !== '') line = (line ?? '') + part;
      }
    }
    if (isBlock && line !== undefined) endLine();
  };
  visit(editor);
  if (line !== undefined) endLine();
  return plain(lines.join('\n'));
}

/** The column of line numbers at a code editor's left edge. */
const isGutter = (element: Element, displayBox: DOMRect): boolean => {
  const box = boxOf(element);
  return (
    getComputedStyle(element).position !== 'static' &&
    box.left - displayBox.left < 4 &&
    box.width > 0 &&
    box.width < displayBox.width / 3 &&
    /^[\d\s]*$/.test(textContentOf(element))
  );
};

/** The numbers in a code editor's gutter, from the top. */
export function lineNumbersIn(displayBox: Element): number[] {
  const frame = boxOf(displayBox);
  const gutters = drawnDescendantsOf(displayBox).filter((part) => isGutter(part, frame));
  return [...new Set(gutters.flatMap((gutter) => [gutter, ...drawnDescendantsOf(gutter)]))]
    .filter(
      (cell) => drawnChildrenOf(cell).some((child) => child instanceof Text) && isVisible(cell),
    )
    .sort((a, b) => boxOf(a).top - boxOf(b).top)
    .map((cell) => parseInt(textContentOf(cell)))
    .filter((number) => number >= 0);
}

/** The text that a code editor draws, by where it is drawn: such editors keep lines in any order. */
export function linesDrawnIn(displayBox: Element): string {
  const frame = boxOf(displayBox);
  const pieces: { text: string; box: DOMRect }[] = [];
  const visit = (element: Element): void => {
    if (isTextBox(element) || matches(element, '[role~=textbox], [role~=listbox], [aria-live]'))
      return;
    if (isGutter(element, frame)) return;
    for (const child of drawnChildrenOf(element)) {
      if (isElement(child)) visit(child);
      const box = child instanceof Text && isVisible(element) && contentBoxesOf(child)[0];
      if (box) pieces.push({ text: (child as Text).data, box });
    }
  };
  visit(displayBox);
  const [first] = pieces.sort((a, b) => a.box.top - b.box.top);
  if (!first) return '';
  const owner = elementAt(middleOf(first.box)) ?? displayBox;
  const pitch = parseFloat(getComputedStyle(owner).lineHeight) || first.box.height;
  const lines: string[] = [];
  for (const { text, box } of pieces.toSorted((a, b) => a.box.left - b.box.left)) {
    const row = Math.round((box.top - first.box.top) / pitch);
    lines[row] = (lines[row] ?? '') + text;
  }
  return plain(Array.from(lines, (line) => line ?? '').join('\n'));
}
