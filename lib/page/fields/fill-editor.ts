import { withoutSpace } from '../../base/text/normalize-space';
import { done, NonRetryableError } from '../answer';
import { isEditor } from '../seeing/controls';
import { Key } from '../stages/stage-input';
import { happensSoon, letPageRun, type Progress, type Stages } from '../stages/stages';
import { askForCopy, edit, isTypable, offerPaste, selectContent } from './editing';
import { FieldFill } from './field-fill';
import { holdsFocus, takeFocus } from './keyboard';
import { isCodeEditor, Neighbours } from './neighbours';
import { valueOf } from './value';
import { drawsOnlyPart } from './whole-text';

/** An editor may turn tabs into spaces and drop space at a line's end, but nothing else. */
const evened = (text: string): string =>
  text
    .replace(/\r\n?/g, '\n')
    .replace(/[^\S\n]+$/gm, '')
    .trimEnd();

const isSameText = (actual: string, wanted: string): boolean =>
  evened(actual) === evened(wanted) ||
  (wanted.includes('\t') &&
    evened(actual).replace(/[ \t]+/g, ' ') === evened(wanted).replace(/[ \t]+/g, ' '));

const isEmpty = (field: Element): boolean =>
  isEditor(field) &&
  valueOf(field) === '' &&
  !drawsOnlyPart(field) &&
  !field.querySelector('img[src], video, iframe, hr, table, svg, canvas');

/**
 * Editors keep their own selection, and draw only part of a long text. Their own key reaches it all.
 * In a block editor that key goes on to select every block, once its own is empty or all selected.
 */
async function* selectEverything(fill: FieldFill): Stages {
  const { field, progress, neighbours } = fill;
  const usesKey = isCodeEditor(field) || !(neighbours?.exist || isEmpty(field));
  if (usesKey) {
    const selection = isEditor(field) ? getSelection() : null;
    if (selection?.rangeCount && !selection.isCollapsed) selection.collapseToStart();
    const { miss } = yield* fill.keys({ chord: [Key.command, 'a'] });
    if (fill.regainsFocus(!!miss)) return yield* selectEverything(fill);
  }
  if (isEditor(fill.field) && (!usesKey || getSelection()?.isCollapsed)) selectContent(fill.field);
  await letPageRun(progress);
  if (fill.regainsFocus()) return yield* selectEverything(fill);
  if (neighbours?.areSelected(fill.field))
    throw new NonRetryableError(
      'the page extended the selection to other blocks, so nothing was entered',
    );
}

async function* empty(fill: FieldFill): Stages {
  // In an empty block, Delete would pull the next one in.
  if (fill.neighbours?.exist && isEmpty(fill.field)) return;
  yield* selectEverything(fill);
  yield* fill.keys({ keys: Key.delete });
  await letPageRun(fill.progress);
}

/** A paste goes into an editor's model as it is, where keys would close brackets and start lists. */
async function* paste(fill: FieldFill): Stages {
  yield* selectEverything(fill);
  const { progress, text } = fill;
  // An editor may ask a worker what to make of a paste, and drop it if a key comes first.
  // Meanwhile it may make room in the line for a spinner.
  const words = (): string => withoutSpace(valueOf(fill.field));
  const before = words();
  const hasLanded = (): boolean => words() !== before || fill.isDone();
  if (offerPaste(fill.field, text))
    await happensSoon(progress, progress.attempt.patience.total / 3, hasLanded);
  else edit(fill.field, 'insertText', text);
  yield* fill.finishWithKey();
}

/** Never by Enter, which in a chat's editor would send the message. */
async function* insertEachLine(fill: FieldFill): Stages {
  yield* empty(fill);
  for (const [index, line] of fill.text.split(/\r\n?|\n/).entries()) {
    if (index > 0 && holdsFocus(fill.field)) {
      edit(fill.field, 'insertParagraph');
      await letPageRun(fill.progress);
    }
    if (fill.regainsFocus()) return yield* insertEachLine(fill);
    if (line !== '') edit(fill.field, 'insertText', line);
    await letPageRun(fill.progress);
    yield done({ continues: true });
  }
  yield* fill.finishWithKey();
}

async function* pressEachKey(fill: FieldFill): Stages {
  if (!isTypable(fill.text)) return;
  yield* empty(fill);
  yield* fill.keys({ keys: fill.text });
}

/** Replaces the content of a rich-text or code editor that has the focus. */
export async function* fillEditor(progress: Progress, editor: Element, text: string): Stages {
  let copied: string | undefined;
  const holdsText = (field: Element): boolean =>
    (isSameText(valueOf(field), text) && !drawsOnlyPart(field)) ||
    (copied !== undefined && isSameText(copied, text));
  // What is drawn may be only a part, or wrapped. Then the editor is asked for the whole.
  const thenAsk = (way: (fill: FieldFill) => Stages) =>
    async function* (fill: FieldFill): Stages {
      yield* way(fill);
      await letPageRun(progress);
      if (fill.isDone() || text === '' || takeFocus(fill.field)) return;
      if (fill.neighbours?.exist || fill.neighbours?.damage()) return;
      yield* selectEverything(fill);
      copied = askForCopy(fill.field);
      // A copy parts paragraphs in its own way, so what is drawn in full is the better witness.
      const drawn = valueOf(fill.field);
      if (isEditor(fill.field) && withoutSpace(copied) === withoutSpace(drawn)) copied = drawn;
      yield* fill.keys({ keys: Key.right });
    };
  const ways = text === '' ? [empty, empty] : [paste, insertEachLine, pressEachKey].map(thenAsk);
  yield* new FieldFill(progress, editor, text, holdsText, new Neighbours(editor)).tryEach(ways);
}
