import { notYet } from '../answer';
import { encloses } from '../dom/tree';
import { takeFocus } from '../fields/keyboard';
import { clearPointOn } from '../reaching/expose';
import { displayBoxOf } from '../seeing/stand-in';
import { isInViewport, isVisible } from '../seeing/visible';
import { clickOn, Key, sendKeys } from '../stages/stage-input';
import { happensSoon, untilClear, type Stages } from '../stages/stages';
import { isPlainList, type DropDown } from './drop-down';
import type { Widget } from './widget';

/** How long a list gets to open or close, before another way is tried. */
const RESPONSE_TIME = 400;
/** One that can be searched may open only as text is entered, so it is not waited for as long. */
const RESPONSE_TIME_WITH_SEARCH = 80;

function placeToClick({ trigger, displayBox }: DropDown): Element {
  // The choice that it shows may lie over the trigger, and over the box that hides that.
  const nearest = displayBoxOf(trigger) ?? trigger;
  const isClear = isVisible(nearest) && (!isInViewport(nearest) || 'x' in clearPointOn(nearest));
  return isClear || encloses(nearest, displayBox) ? nearest : displayBox;
}

/** Some lists break if they are opened again while they are closing. */
const finishClosing = ({ progress, list }: Widget): Promise<boolean> =>
  happensSoon(progress, RESPONSE_TIME, () => list.rows().length === 0);

/** By a click, or failing that by the Down key. */
export async function* openList(widget: Widget): Stages {
  const { list, progress } = widget;
  if (isPlainList(widget.parts) || widget.isOpen) return;
  await finishClosing(widget);
  yield* clickOn(progress, () => placeToClick(widget.parts));
  const responds = (condition: () => unknown): Promise<boolean> =>
    happensSoon(progress, list.searchBox() ? RESPONSE_TIME_WITH_SEARCH : RESPONSE_TIME, condition);
  if (
    !(await responds(() => widget.isOpen)) &&
    list.saysOpen() === false &&
    !list.hasOpenedUnannounced()
  ) {
    const { trigger } = widget.parts;
    if (!takeFocus(trigger)) yield* sendKeys(progress, trigger, { keys: Key.down });
    yield* untilClear(() =>
      widget.isOpen || list.searchBox() ? undefined : notYet('it did not open'),
    );
  }
  const hasRows = (): boolean => list.rows().length > 0;
  await (widget.isOpen ? happensSoon(progress, RESPONSE_TIME, hasRows) : responds(hasRows));
}

/** `mayCloseItself` where a choice has just been made, after which most lists do. `maySuffice` where closing may save it. */
export async function* closeList(
  widget: Widget,
  {
    mayCloseItself = false,
    maySuffice = false,
  }: { mayCloseItself?: boolean; maySuffice?: boolean } = {},
): Stages {
  const { list, progress } = widget;
  if (isPlainList(widget.parts)) return;
  const closes = (): Promise<boolean> => happensSoon(progress, RESPONSE_TIME, () => !widget.isOpen);
  if (mayCloseItself) await closes();
  // Escape may also close a dialog around it, so leaving the search box comes first.
  const box = widget.isOpen ? list.searchBox() : undefined;
  box?.blur();
  if (box && !(await closes())) takeFocus(box);
  if (widget.isOpen)
    yield* sendKeys(progress, document.documentElement, { keys: Key.escape, maySuffice });
  await finishClosing(widget);
}
