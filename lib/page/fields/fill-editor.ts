import { withoutSpace } from '../../base/text/normalize-space';
import { done, Refusal } from '../answer';
import { isEditor } from '../seeing/controls';
import { Key } from '../stages/stage-input';
import { happensSoon, letPageRun, type Progress, type Stages } from '../stages/stages';
import { askForCopy, edit, isTypable, offerPaste, selectContent } from './editing';
import { Entry } from './entry';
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
async function* selectEverything(entry: Entry): Stages {
  const { field, progress, neighbours } = entry;
  const usesKey = isCodeEditor(field) || !(neighbours?.exist || isEmpty(field));
  if (usesKey) {
    const selection = isEditor(field) ? getSelection() : null;
    if (selection?.rangeCount && !selection.isCollapsed) selection.collapseToStart();
    const { miss } = yield* entry.keys({ chord: [Key.command, 'a'] });
    if (entry.regainsFocus(!!miss)) return yield* selectEverything(entry);
  }
  if (isEditor(entry.field) && (!usesKey || getSelection()?.isCollapsed))
    selectContent(entry.field);
  await letPageRun(progress);
  if (entry.regainsFocus()) return yield* selectEverything(entry);
  if (neighbours?.areSelected(entry.field))
    throw new Refusal('the page extended the selection to other blocks, so nothing was entered');
}

async function* empty(entry: Entry): Stages {
  // In an empty block, Delete would pull the next one in.
  if (entry.neighbours?.exist && isEmpty(entry.field)) return;
  yield* selectEverything(entry);
  yield* entry.keys({ keys: Key.delete });
  await letPageRun(entry.progress);
}

/** A paste goes into an editor's model as it is, where keys would close brackets and start lists. */
async function* paste(entry: Entry): Stages {
  yield* selectEverything(entry);
  const { progress, text } = entry;
  // An editor may ask a worker what to make of a paste, and drop it if a key comes first.
  // Meanwhile it may make room in the line for a spinner.
  const words = (): string => withoutSpace(valueOf(entry.field));
  const before = words();
  const hasLanded = (): boolean => words() !== before || entry.isDone();
  if (offerPaste(entry.field, text))
    await happensSoon(progress, progress.attempt.patience.total / 3, hasLanded);
  else edit(entry.field, 'insertText', text);
  yield* entry.finishWithKey();
}

/** Never by Enter, which in a chat's editor would send the message. */
async function* insertEachLine(entry: Entry): Stages {
  yield* empty(entry);
  for (const [index, line] of entry.text.split(/\r\n?|\n/).entries()) {
    if (index > 0 && holdsFocus(entry.field)) {
      edit(entry.field, 'insertParagraph');
      await letPageRun(entry.progress);
    }
    if (entry.regainsFocus()) return yield* insertEachLine(entry);
    if (line !== '') edit(entry.field, 'insertText', line);
    await letPageRun(entry.progress);
    yield done({ continues: true });
  }
  yield* entry.finishWithKey();
}

async function* pressEachKey(entry: Entry): Stages {
  if (!isTypable(entry.text)) return;
  yield* empty(entry);
  yield* entry.keys({ keys: entry.text });
}

/** Replaces the content of a rich-text or code editor that has the focus. */
export async function* fillEditor(progress: Progress, editor: Element, text: string): Stages {
  let copied: string | undefined;
  const holdsText = (field: Element): boolean =>
    (isSameText(valueOf(field), text) && !drawsOnlyPart(field)) ||
    (copied !== undefined && isSameText(copied, text));
  // What is drawn may be only a part, or wrapped. Then the editor is asked for the whole.
  const thenAsk = (way: (entry: Entry) => Stages) =>
    async function* (entry: Entry): Stages {
      yield* way(entry);
      await letPageRun(progress);
      if (entry.isDone() || text === '' || takeFocus(entry.field)) return;
      if (entry.neighbours?.exist || entry.neighbours?.damage()) return;
      yield* selectEverything(entry);
      copied = askForCopy(entry.field);
      // A copy parts paragraphs in its own way, so what is drawn in full is the better witness.
      const drawn = valueOf(entry.field);
      if (isEditor(entry.field) && withoutSpace(copied) === withoutSpace(drawn)) copied = drawn;
      yield* entry.keys({ keys: Key.right });
    };
  const ways = text === '' ? [empty, empty] : [paste, insertEachLine, pressEachKey].map(thenAsk);
  yield* new Entry(progress, editor, text, holdsText, new Neighbours(editor)).tryEach(ways);
}
