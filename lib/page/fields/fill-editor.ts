import { done } from '../answer';
import { isEditor } from '../seeing/controls';
import { Key } from '../stages/stage-input';
import { letPageRun, type Progress, type Stages } from '../stages/stages';
import { askForCopy, edit, isTypable, offerPaste, selectContent } from './editing';
import { Entry } from './entry';
import { focusHolderOf, takeFocus } from './keyboard';
import { valueOf } from './value';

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

/** Editors keep their own selection, and draw only part of a long text. Their own key reaches it all. */
async function* selectEverything(entry: Entry): Stages {
  const { field, progress } = entry;
  if (isEditor(field)) selectContent(field);
  if (focusHolderOf(field) === field) yield* entry.keys({ chord: [Key.command, 'a'] });
  await letPageRun(progress);
}

async function* empty(entry: Entry): Stages {
  yield* selectEverything(entry);
  yield* entry.keys({ keys: Key.delete });
  await letPageRun(entry.progress);
}

/** A paste goes into an editor's model as it is, where keys would close brackets and start lists. */
async function* paste(entry: Entry): Stages {
  yield* selectEverything(entry);
  if (!offerPaste(entry.field, entry.text)) edit(entry.field, 'insertText', entry.text);
  yield* entry.finishWithKey();
}

/** Never by Enter, which in a chat's editor would send the message. */
async function* insertEachLine(entry: Entry): Stages {
  yield* empty(entry);
  for (const [index, line] of entry.text.split(/\r\n?|\n/).entries()) {
    if (index > 0) {
      edit(entry.field, 'insertParagraph');
      await letPageRun(entry.progress);
    }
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
    isSameText(valueOf(field), text) || (copied !== undefined && isSameText(copied, text));
  // What is drawn may be only a part, or wrapped. Then the editor is asked for the whole.
  const thenAsk = (way: (entry: Entry) => Stages) =>
    async function* (entry: Entry): Stages {
      yield* way(entry);
      await letPageRun(progress);
      if (entry.isDone() || text === '' || takeFocus(entry.field)) return;
      yield* selectEverything(entry);
      copied = askForCopy(entry.field);
      // A copy parts paragraphs in its own way, so what is drawn in full is the better witness.
      const words = (lines = ''): string => lines.replace(/\s+/g, '');
      if (isEditor(entry.field) && words(copied) === words(valueOf(entry.field)))
        copied = undefined;
      yield* entry.keys({ keys: Key.right });
    };
  const ways = text === '' ? [empty, empty] : [paste, insertEachLine, pressEachKey].map(thenAsk);
  yield* new Entry(progress, editor, text, holdsText).tryEach(ways);
}
