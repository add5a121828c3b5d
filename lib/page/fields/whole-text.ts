// A code editor draws the lines that are in view, and keeps the rest to itself.
import { withoutSpace } from '../../base/text/normalize-space';
import { drawnDescendantsOf, focusedElement, matches, textContentOf } from '../dom/tree';
import { boxOf, hasArea } from '../seeing/boxes';
import { isEditor } from '../seeing/controls';
import { displayBoxOf } from '../seeing/stand-in';
import { askForCopy, keepCaret, offerKey, selectContent } from './editing';
import { takeFocus } from './keyboard';
import { drawsOwnText, lineNumbersIn, linesDrawnIn } from './lines';

const lineHeightOf = (element: Element): number => {
  const { lineHeight, fontSize } = getComputedStyle(element);
  return parseFloat(lineHeight) || parseFloat(fontSize) * 1.2;
};

/** An empty box that keeps the place of lines, or of the rest of a long line, or a fold's "…". */
function standsForText(part: Element, lineHeight: number): boolean {
  const text = textContentOf(part);
  if (text !== '') return /^(…|⋯|\.\.\.)$/.test(text) && matches(part, '[contenteditable=false]');
  if (!matches(part, 'div:empty, span:empty')) return false;
  const { height, width } = (part as HTMLElement).style;
  const isSized = parseFloat(height) >= lineHeight * 1.5 || (!height && parseFloat(width) > 500);
  return isSized && getComputedStyle(part).backgroundImage === 'none';
}

function hasGaps(editor: HTMLElement): boolean {
  if (!/^(pre|break-spaces)/.test(getComputedStyle(editor).whiteSpace)) return false;
  const lineHeight = lineHeightOf(editor);
  const isPadded = (box: Element | null): boolean =>
    box instanceof HTMLElement &&
    [box.style.paddingTop, box.style.paddingBottom].some(
      (size) => parseFloat(size) > lineHeight * 4,
    );
  return (
    [editor, editor.firstElementChild].some(isPadded) ||
    drawnDescendantsOf(editor).some((part) => standsForText(part, lineHeight))
  );
}

/** Whether lines are scrolled out of the box, or its line numbers show a fold or a wrap. */
function overflows(displayBox: Element): boolean {
  const numbers = lineNumbersIn(displayBox);
  const isEachLineNumbered =
    numbers.every((number, at) => number === at + 1) &&
    numbers.length >= linesDrawnIn(displayBox).split('\n').length;
  if (numbers.length > 0 && !isEachLineNumbered) return true;
  const [frame, lineHeight] = [boxOf(displayBox), lineHeightOf(displayBox)];
  return [displayBox, ...drawnDescendantsOf(displayBox)].some((part) => {
    const box = boxOf(part);
    const isEmpty = textContentOf(part) === '' && part.childElementCount === 0;
    if (!hasArea(box) || isEmpty) return false;
    const scrolls =
      /auto|scroll/.test(getComputedStyle(part).overflowY) &&
      part.scrollHeight > part.clientHeight + lineHeight * 2;
    const isLineBelow = box.height < lineHeight * 2 && box.bottom > frame.bottom + 1;
    return scrolls || isLineBelow || (box.top < frame.top - lineHeight && box.bottom > frame.top);
  });
}

export function drawsOnlyPart(field: Element): boolean {
  if (isEditor(field)) return hasGaps(field);
  const displayBox = drawsOwnText(field) && displayBoxOf(field);
  return !!displayBox && overflows(displayBox);
}

/** An editor that has not selected everything copies one line. A fold's line is drawn otherwise. */
function holdsMostOf(copy: string, drawn: string): boolean {
  const [whole, lines] = [
    withoutSpace(copy),
    drawn
      .split('\n')
      .map((line) => withoutSpace(line))
      .filter(Boolean),
  ];
  const held = lines.filter((line) => whole.includes(line.replace(/(…|⋯|\.\.\.).*/, '')));
  return held.length >= lines.length * 0.8;
}

/** Gives a function that puts the focus back, and the caret or else leaves that at the end. */
function keepPlace(field: Element): () => void {
  const focused = focusedElement();
  const restoreCaret = keepCaret(field);
  return () => {
    if (!isEditor(field) || focused !== field || !restoreCaret()) offerKey(field, 'ArrowRight');
    if (focused === field) return;
    if (focused && focused !== document.body) takeFocus(focused);
    else (field as HTMLElement).blur();
  };
}

/** What an editor gives to its select-all key and a copy, if that has the lines that are `drawn`. */
export function copyWhole(field: Element, drawn: string): string | undefined {
  const restore = keepPlace(field);
  if (takeFocus(field)) return undefined;
  if (isEditor(field)) selectContent(field);
  offerKey(field, 'SelectAll');
  const copy = askForCopy(field)?.replace(/\r\n/g, '\n');
  restore();
  if (copy === undefined || !holdsMostOf(copy, drawn)) return undefined;
  // A rich-text editor parts paragraphs in its own way when it copies.
  return isEditor(field) && withoutSpace(copy) === withoutSpace(drawn) ? drawn : copy;
}
