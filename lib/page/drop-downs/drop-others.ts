import { takeFocus } from '../fields/keyboard';
import { textOf } from '../seeing/text';
import { Key, sendKeys } from '../stages/stage-input';
import { happensSoon, letPageRun, type Stages } from '../stages/stages';
import { enterSearch } from './find-option';
import { openList } from './open-list';
import type { Widget } from './widget';

/** How long a tag gets to go after Backspace. */
const REMOVAL_TIME = 50;

/** A choice of several is the whole choice, so earlier ones go: by a click, or by Backspace. */
export async function* dropOthers(widget: Widget): Stages {
  const { list, progress, patterns } = widget;
  yield* openList(widget);
  const wanted = patterns.map((pattern) => list.find(pattern));
  const showing = [...widget.choices, widget.summary].join(' ');
  const unwanted = list
    .rows()
    .filter((row) => !wanted.includes(row))
    .map((row) => ({ row, label: textOf(row) }))
    .filter(
      ({ row, label }) => widget.marks(row) || (showing.includes(label) && widget.shows(label)),
    );
  for (const { label } of unwanted) {
    yield* openList(widget);
    yield* widget.clickOption(label);
    await letPageRun(progress);
  }
  const hasOthers = (): boolean => widget.choices.some((text) => !widget.isWanted(text));
  for (let before = ''; hasOthers() && widget.summary !== before;) {
    before = widget.summary;
    const box = list.searchBox();
    if (!box || takeFocus(box)) return;
    // Some take one press to mark the last tag, and another to remove it.
    for (let presses = 0; presses < 2 && widget.summary === before; presses++) {
      yield* sendKeys(progress, box, { keys: Key.backspace });
      await happensSoon(progress, REMOVAL_TIME, () => widget.summary !== before);
    }
    yield* enterSearch(progress, box, '');
  }
}
