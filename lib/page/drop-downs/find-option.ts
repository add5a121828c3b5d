import type { Pattern } from '../../bridge/locator';
import { done } from '../answer';
import { edit, isTypable, selectContent } from '../fields/editing';
import { takeFocus } from '../fields/keyboard';
import { boxOf, middleOf } from '../seeing/boxes';
import type { TextBox } from '../seeing/controls';
import { Key, sendKeys } from '../stages/stage-input';
import { happensSoon, letPageRun, type Progress, type Stages } from '../stages/stages';
import type { OptionList } from './list';

/** How long a list gets to load more, once it is scrolled to its end. */
const LOADING_MORE = 300;
/** A list that never ends is given up after this long. */
const LONGEST_SCROLL = 15_000;

export async function* enterSearch(progress: Progress, box: TextBox, text: string): Stages {
  if (box.value === text || takeFocus(box)) return;
  selectContent(box);
  const last = text.slice(-1);
  const lead = isTypable(last) ? text.slice(0, -1) : text;
  if (lead !== '') edit(box, 'insertText', lead);
  // Older widgets search only when a key is let go.
  yield* sendKeys(progress, box, {
    keys: text === '' ? Key.delete : lead === text ? Key.shift : last,
  });
  await letPageRun(progress);
}

/** A long list draws only the rows in view, so it is read a page at a time, from the top. */
async function* scrollThrough(
  progress: Progress,
  list: OptionList,
  isFound: () => unknown,
): Stages {
  const end = performance.now() + LONGEST_SCROLL;
  for (let top = 0; !isFound() && performance.now() < end;) {
    const scroller = list.scroller();
    if (!scroller) return;
    const isPastEnd = (): boolean => top > scroller.scrollHeight - 1;
    if (isPastEnd() && !(await happensSoon(progress, LOADING_MORE, () => !isPastEnd()))) return;
    scroller.scrollTo({ top, behavior: 'instant' });
    await letPageRun(progress);
    const lowest = (): number => Math.max(...list.rows().map((row) => boxOf(row).bottom));
    await happensSoon(progress, 100, () => lowest() > middleOf(boxOf(scroller)).y);
    // Rows that are drawn ahead of the view have been read as well.
    top += Math.max(scroller.clientHeight * 0.9, lowest() - boxOf(scroller).top - 1);
    yield done({ continues: true });
  }
}

/** Brings an option into an open list, by searching for it or by scrolling to it. */
export async function* bringUp(progress: Progress, list: OptionList, pattern: Pattern): Stages {
  const isFound = (): unknown => list.find(pattern);
  if (isFound()) return;
  const box = list.searchBox();
  const hadRows = list.rows().length > 0;
  if (box && typeof pattern === 'string') {
    // A box that is left holding the option's name shows a choice only if that was not typed in it.
    const lead = [...pattern].slice(0, -1).join('');
    if (list.showsChoiceIn(box) && lead.trim().length > 1) {
      yield* enterSearch(progress, box, (list.searched = lead));
      if (isFound()) return;
    }
    yield* enterSearch(progress, box, pattern);
    list.searched = pattern;
    const end = performance.now() + Math.max(LOADING_MORE, progress.attempt.patience.total / 2);
    while (!(await happensSoon(progress, 250, isFound)) && performance.now() < end) {
      yield done({ continues: true });
    }
    yield* scrollThrough(progress, list, isFound);
    // With nothing to go back to, the search's answer gets the rest of the wait.
    if (isFound() || !hadRows) return;
    // Some search by something other than what they show.
    yield* enterSearch(progress, box, '');
  }
  yield* scrollThrough(progress, list, isFound);
}
