import { escapeRegExp } from '../../base/text/escape-regexp';
import { quote } from '../../base/text/quote';
import type { Pattern } from '../../bridge/locator';
import { notYet, Refusal } from '../answer';
import { readingTest } from '../seeing/pattern';
import { textOf } from '../seeing/text';
import { letPageRun, untilClear, type Stages } from '../stages/stages';
import { isMarkedChosen } from './drop-down';
import { dropOthers } from './drop-others';
import { bringUp } from './find-option';
import { noSuchOption } from './native-select';
import { closeList, openList } from './open-list';
import type { Widget } from './widget';

const isPhraseIn = (phrase: string, text: string): boolean =>
  new RegExp(`(?<![\\p{L}\\p{N}])${escapeRegExp(phrase)}(?![\\p{L}\\p{N}])`, 'u').test(text);

/** Clicks one option unless it is chosen already, and gives its text. */
async function* take(widget: Widget, pattern: Pattern, isOnly: boolean): Stages<string> {
  const { list, progress } = widget;
  // A list of several often leaves out what is chosen already.
  const held = widget.choices.find(readingTest(pattern));
  if (held !== undefined && !isOnly && (widget.parts.native || !list.find(pattern))) return held;
  yield* openList(widget);
  yield* bringUp(progress, list, pattern);
  const option = yield* untilClear(() => list.find(pattern) ?? noSuchOption(pattern, list.rows()));
  widget.noteOptions();
  const label = textOf(option);
  const isOnShow = (): boolean =>
    widget.shows(label) || (typeof pattern === 'string' && widget.shows(pattern));
  const [wasShown, before] = [isOnShow(), widget.summary];
  if (wasShown ? isMarkedChosen(option) : list.isMultiple() && widget.marks(option)) return label;

  yield* widget.clickOption(pattern, isOnly);
  await letPageRun(progress);
  // A list that marks nothing has just been made to drop what it had.
  if (wasShown && !widget.isGone && !isOnShow()) {
    yield* openList(widget);
    yield* widget.clickOption(pattern, isOnly);
  }
  // It may show the choice in other words: a code, a count, the name with more. Never as another option.
  const isShownOtherwise = (now = widget.summary): boolean =>
    ![before, ''].includes(now) &&
    !widget.offers(now) &&
    !widget.isKnownNatively(label) &&
    (isMarkedChosen(list.find(pattern) ?? option) ||
      isPhraseIn(now, label) ||
      isPhraseIn(label, now));
  yield* untilClear(() =>
    widget.isGone || isOnShow() || isShownOtherwise()
      ? undefined
      : notYet(`${quote(label)} was clicked, but it showed ${quote(widget.summary)}`),
  );
  return label;
}

/** Chooses as a person would, and confirms it. With `keepsOthers`, it adds to a choice of several. */
export async function* chooseInWidget(widget: Widget, keepsOthers = false): Stages {
  const { list, patterns } = widget;
  const earlier = widget.choices;
  yield* openList(widget);
  widget.noteOptions();
  if (patterns.length !== 1 && list.saysSingle())
    throw new Refusal(`it takes one option, not ${patterns.length}`);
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
  const shown = taken.filter((label) => widget.shows(label));
  yield* closeList(widget, isOnly);

  // A later click, or the closing of the list, may have undone an earlier choice.
  yield* untilClear(() => {
    if (widget.isGone) return undefined;
    const isShortened = widget.choices.some(
      (text) => /\d/.test(text) && !widget.offers(text) && !widget.isWanted(text),
    );
    const mustShow = patterns.length > 1 && widget.offers(widget.summary) ? taken : shown;
    const lost = !isShortened && mustShow.find((label) => !widget.shows(label));
    if (lost) return notYet(`it did not keep ${quote(lost)}, and showed ${quote(widget.summary)}`);
    const extra = leftover();
    return extra === undefined ? undefined : notYet(`it kept ${quote(extra)}`);
  });
}
