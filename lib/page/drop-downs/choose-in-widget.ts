import { quote } from '../../base/text/quote';
import type { Pattern } from '../../bridge/locator';
import { done, notYet, NonRetryableError, type Answer, type NotYet } from '../answer';
import { describeElement } from '../describing/describe-element';
import { expectValue } from '../fields/later-undo';
import { readingTest } from '../seeing/pattern';
import { happensSoon, letPageRun, untilClear, type Stages } from '../stages/stages';
import { isPlainBox } from './drop-down';
import { dropOthers } from './drop-others';
import { Evidence, isPhraseIn } from './evidence';
import { bringUp, enterSearch } from './find-option';
import { noSuchOption } from './native-select';
import { closeList, openList } from './open-list';
import { listedWith, shownBeside } from './shown-beside';
import type { Widget } from './widget';

/** How long a widget gets to go from words such as "Saving…" to its choice. */
const TIME_TO_SHOW = 300;

/** What was typed to find an option that is chosen already must not stay in place of its name. */
async function* dropSearch(widget: Widget, label: string): Stages {
  const { list, progress } = widget;
  const box = list.searchBox();
  if (box && list.searched && box.value === list.searched)
    yield* enterSearch(progress, box, widget.choices.includes(label) ? '' : label);
}

function notOffered({ list, parts }: Widget, pattern: Pattern): NotYet {
  const rows = list.rows();
  if (rows.length > 0 || !isPlainBox(parts.trigger)) return noSuchOption(pattern, rows);
  const box = describeElement(parts.trigger);
  return notYet(`${box} is not a <select> or another drop-down, and typing brought up no options`);
}

/** Clicks one option unless it is chosen already, and gives its text. */
async function* take(widget: Widget, pattern: Pattern, isOnly: boolean): Stages<string> {
  const { list, progress } = widget;
  // A list of several often leaves out what is chosen already.
  const held = widget.choices.find(readingTest(pattern));
  if (held !== undefined && !isOnly && (widget.parts.native || !list.find(pattern))) return held;
  yield* openList(widget);
  yield* bringUp(progress, list, pattern);
  const option = yield* untilClear(() => list.find(pattern) ?? notOffered(widget, pattern));
  widget.noteOptions();
  const evidence = new Evidence(widget, pattern, option);
  const { label } = evidence;
  if (evidence.isChosenAlready) {
    yield* dropSearch(widget, label);
    return label;
  }

  const click = async function* (): Stages {
    yield* widget.clickOption(pattern, isOnly);
    await letPageRun(progress);
    // A picker that lists its choices beside itself may do so only as it closes.
    const isUnmoved = (): boolean => widget.isOpen && evidence.hasFaceAsBefore && !evidence.isTaken;
    if (widget.isGone || (await happensSoon(progress, TIME_TO_SHOW, () => !isUnmoved()))) return;
    yield* closeList(widget, { maySuffice: isOnly });
    await letPageRun(progress);
  };
  yield* click();
  if (evidence.hasDropped()) {
    yield* openList(widget);
    yield* bringUp(progress, list, pattern);
    yield* click();
  }
  // A closed list has often gone, and its marks with it.
  if (evidence.isInDoubt && !(await happensSoon(progress, TIME_TO_SHOW, () => !evidence.isInDoubt)))
    yield* openList(widget);
  yield* untilClear(() => {
    if (evidence.isTaken) return undefined;
    const result = widget.isGone
      ? 'it went away without showing a choice; for a menu of actions, use click()'
      : `it showed ${quote(widget.summary)}`;
    return notYet(`${quote(label)} was clicked, but ${result}`);
  });
  widget.placeBeside = evidence.placeBeside;
  return label;
}

/** A picker that lists its choices beside itself shows only now which others it has. A click drops each. */
async function* dropOthersBeside(widget: Widget, taken: string[]): Stages {
  const { placeBeside, parts, list, progress } = widget;
  const others = (placeBeside ? listedWith(placeBeside, parts) : []).filter(
    (text) => widget.offers(text) && !widget.isWanted(text) && !taken.includes(text),
  );
  for (const other of others) {
    const count = shownBeside(widget.parts, other).length;
    yield* openList(widget);
    yield* bringUp(progress, list, other);
    yield* widget.clickOption(other);
    await letPageRun(progress);
    yield* closeList(widget);
    yield* untilClear(() =>
      shownBeside(widget.parts, other).length < count
        ? undefined
        : notYet(`it kept ${quote(other)}`),
    );
  }
}

/** Chooses as a person would, and confirms it. With `keepsOthers`, it adds to a choice of several. */
export async function* chooseInWidget(widget: Widget, keepsOthers = false): Stages {
  const { list, patterns } = widget;
  const [earlier, earlierSummary] = [widget.choices, widget.summary];
  yield* openList(widget);
  widget.noteOptions();
  if (patterns.length !== 1 && list.saysSingle())
    throw new NonRetryableError(`it takes one option, not ${patterns.length}`);
  const isOnly = patterns.length === 1 && !list.isMultiple();
  if (!isOnly && !keepsOthers) yield* dropOthers(widget);

  const taken: string[] = [];
  const takeAll = async function* (maySuffice: boolean): Stages {
    for (const pattern of patterns) taken.push(yield* take(widget, pattern, maySuffice));
  };
  const leftover = (): string | undefined =>
    widget.choices.find(
      (text) =>
        !keepsOthers &&
        earlier.includes(text) &&
        (widget.offers(text) || widget.parts.native?.multiple) &&
        !widget.isWanted(text) &&
        !taken.some((label) => isPhraseIn(text, label)),
    );
  yield* takeAll(isOnly);
  // Only now does it show that it takes several.
  if (isOnly && !widget.isGone && leftover() !== undefined) {
    yield* dropOthers(widget);
    yield* takeAll(false);
  }
  if (widget.isGone) return;
  const isBeside = (label: string): boolean =>
    !!widget.placeBeside && shownBeside(widget.parts, label).length > 0;
  const isShown = (label: string): boolean => widget.shows(label) || isBeside(label);
  const shown = taken.filter(isShown);
  if (!keepsOthers) yield* dropOthersBeside(widget, taken);
  yield* closeList(widget, { mayCloseItself: isOnly });

  // A later click, or the closing of the list, may have undone an earlier choice.
  yield* untilClear(() => {
    if (widget.isGone) return undefined;
    const isShortened = widget.choices.some(
      (text) => /\d/.test(text) && !widget.offers(text) && !widget.isWanted(text),
    );
    const mustShow = patterns.length > 1 && widget.offers(widget.summary) ? taken : shown;
    const lost = !isShortened && mustShow.find((label) => !isShown(label));
    if (lost) return notYet(`it did not keep ${quote(lost)}, and showed ${quote(widget.summary)}`);
    const extra = leftover();
    return extra === undefined ? undefined : notYet(`it kept ${quote(extra)}`);
  });

  const summary = widget.summary;
  const check = (): Answer<null> => {
    const gone = widget.placeBeside && !widget.isGone && shown.find((label) => !isShown(label));
    if (gone) return notYet(`the page took ${quote(gone)} away again`);
    const now = widget.isGone ? summary : widget.summary;
    const isUndone =
      now !== summary &&
      !widget.isOpen &&
      ([earlierSummary, ''].includes(now) || shown.some((label) => !widget.shows(label)));
    return isUndone ? notYet(`the page set it back to ${quote(now)}`) : done(null);
  };
  expectValue(widget.progress.attempt, {
    verb: 'select',
    field: () => widget.parts.displayBox,
    check,
  });
}
