import { escapeRegExp } from '../../base/escape-regexp';
import { quote } from '../../base/quote';
import type { Pattern } from '../../bridge/locator';
import { notYet, Refusal, type NotYet } from '../answer';
import { closestTo, isConnected, referencesOf } from '../dom/tree';
import { takeFocus } from '../fields/keyboard';
import { clearPointOn } from '../reaching/expose';
import { finderFor } from '../reaching/target';
import { controlOf, isReadOnly, isTextBox } from '../seeing/controls';
import { readingTest } from '../seeing/pattern';
import { faceOf } from '../seeing/stand-in';
import { isEnabled } from '../seeing/state';
import { textOf } from '../seeing/text';
import { isInViewport, isVisible } from '../seeing/visible';
import { clickOn, Key, sendKeys } from '../stages/stage-input';
import { happensSoon, letPageRun, untilClear, type Progress, type Stages } from '../stages/stages';
import {
  dropDownOf,
  isDropDown,
  isMarkedChosen,
  isPlainList,
  shownChoiceOf,
  shownTextsOf,
  type DropDown,
} from './drop-down';
import { bringUp, enterSearch } from './find-option';
import { OptionList } from './list';
import { noSuchOption } from './native-select';

/** How long a list gets to open or close, before another way is tried. */
const RESPONSE_TIME = 400;

/** One `select` in a drop-down that the page has built itself, done as a person would do it. */
export class Choosing {
  private known: DropDown;
  private readonly list: OptionList;
  /** The texts of the options that have been chosen. */
  private readonly chosen: string[] = [];

  constructor(
    private readonly progress: Progress,
    control: Element,
    private readonly patterns: Pattern[],
  ) {
    this.known = dropDownOf(control);
    this.list = new OptionList(() => this.dropDown, patterns);
  }

  /** The same one while it lasts, since an open list often hides it from the query. */
  private get dropDown(): DropDown {
    const twin = !isConnected(this.known.opener) && finderFor(this.progress.aim.steps)();
    if (twin && isDropDown(controlOf(twin))) this.known = dropDownOf(controlOf(twin));
    return this.known;
  }

  async *run(): Stages {
    const { list, patterns, progress } = this;
    yield* this.open();
    const isMultiple = list.isMultiple();
    if (patterns.length !== 1 && !isMultiple && (this.dropDown.native || this.saysSingle())) {
      throw new Refusal(`it takes one option, not ${patterns.length}`);
    }
    if (isMultiple || patterns.length !== 1) yield* this.dropOthers();
    for (const [index, pattern] of patterns.entries()) {
      if (index > 0) yield* this.open();
      yield* this.choose(pattern, !isMultiple && index === patterns.length - 1);
    }
    if (!isConnected(this.dropDown.opener)) return;
    const stayedOpen = isMultiple || patterns.length !== 1;
    if (!stayedOpen) await happensSoon(progress, RESPONSE_TIME, () => !this.isOpen());
    yield* this.close();
    // Some break if they are opened again while they are closing.
    if (!isPlainList(this.dropDown))
      await happensSoon(progress, RESPONSE_TIME, () => list.rows().length === 0);
    yield* untilClear(() => this.obstacleToTheWhole());
  }

  private saysSingle(): boolean {
    return this.list.rows().some((row) => closestTo(row, '[aria-multiselectable=false]'));
  }

  private isOpen(): boolean {
    return this.list.saysOpen() ?? (!isPlainList(this.dropDown) && this.list.isOpen());
  }

  private async *open(): Stages {
    const { list, progress } = this;
    if (isPlainList(this.dropDown) || this.isOpen()) return;
    // A list that is still closing would take the click for part of that.
    await happensSoon(progress, RESPONSE_TIME, () => list.rows().length === 0);
    yield* clickOn(progress, () => {
      const { opener, face } = this.dropDown;
      // The choice that it shows may lie over the opener.
      const isClear = isVisible(opener) && (!isInViewport(opener) || 'x' in clearPointOn(opener));
      return faceOf(opener) ?? (isClear ? opener : face);
    });
    const opens = (time: number): Promise<boolean> =>
      happensSoon(progress, time, () => this.isOpen());
    // One that can be searched may open only as text is entered.
    if (!(await opens(list.searchBox() ? 50 : RESPONSE_TIME))) {
      const { opener } = this.dropDown;
      const isDeclared = list.saysOpen() !== undefined;
      if (isDeclared && !takeFocus(opener)) yield* sendKeys(progress, opener, { keys: Key.down });
      if (!(await opens(50)) && !list.searchBox() && isDeclared)
        yield* untilClear(() => (this.isOpen() ? undefined : notYet('it did not open')));
    }
    await happensSoon(
      progress,
      list.searchBox() ? 100 : RESPONSE_TIME,
      () => list.rows().length > 0,
    );
  }

  private async *close(): Stages {
    const { progress } = this;
    if (isPlainList(this.dropDown) || !this.isOpen()) return;
    // Escape may also close a dialog around it, so leaving the search box comes first.
    const box = this.list.searchBox();
    box?.blur();
    if (box && (await happensSoon(progress, RESPONSE_TIME, () => !this.isOpen()))) return;
    if (box) takeFocus(box);
    yield* sendKeys(progress, document.documentElement, { keys: Key.escape });
    await happensSoon(progress, RESPONSE_TIME, () => !this.isOpen());
  }

  private findOption(pattern: Pattern): Element | NotYet {
    const option = this.list.find(pattern);
    if (!option) return noSuchOption(pattern, this.list.rows());
    return isEnabled(option) ? option : notYet(`the option ${quote(textOf(option))} was disabled`);
  }

  /** Whether it shows this text as a choice. What was typed to search is none, until the list closes. */
  private shows(pattern: Pattern): boolean {
    const { native, opener } = this.dropDown;
    const test = readingTest(pattern);
    // One that is kept only for the form may have no labels.
    const selected = Array.from(native?.selectedOptions ?? [], ({ label }) => label);
    if (native && Array.from(native.options).some(({ label }) => test(label)))
      return selected.some(test);
    const entered =
      isTextBox(opener) && (isReadOnly(opener) || !this.isOpen()) ? [opener.value] : [];
    const texts = shownTextsOf(this.dropDown);
    return [...texts, texts.join(' '), ...entered].some(
      (text) => test(text) || text.split(/,\s*/).some(test),
    );
  }

  private async *choose(pattern: Pattern, isLast: boolean): Stages {
    const { list, progress } = this;
    const wasShown = this.shows(pattern);
    // A list of several often leaves out what is chosen already.
    if (wasShown && !isLast && (this.dropDown.native || !list.find(pattern))) return;
    yield* bringUp(progress, list, pattern);
    const option = yield* untilClear(
      () => list.find(pattern) ?? noSuchOption(pattern, list.rows()),
    );
    const label = textOf(option);
    if (
      isMarkedChosen(option) &&
      (wasShown || list.isMultiple()) &&
      (wasShown || this.marksChoices())
    ) {
      return void (isLast && (yield* this.close()));
    }
    const before = this.summary();
    const isTaken = (): boolean => {
      if (!isConnected(this.dropDown.opener) || this.shows(pattern) || this.shows(label))
        return true;
      const now = this.summary();
      if (now === before || this.dropDown.native?.selectedOptions.length === 0) return false;
      // It may show the choice in other words: a code, a count, the name with more.
      const current = list.find(pattern) ?? option;
      return (
        isMarkedChosen(current) ||
        (now !== '' && (isPhraseIn(now, label) || isPhraseIn(label, now)))
      );
    };
    yield* clickOn(progress, () => this.findOption(pattern), { maySuffice: isLast });
    await letPageRun(progress);
    // A list that marks nothing has just been made to drop what it had.
    if (wasShown && !this.shows(pattern)) {
      yield* this.open();
      yield* clickOn(progress, () => this.findOption(pattern), { maySuffice: isLast });
    }
    yield* untilClear(() =>
      isTaken()
        ? undefined
        : notYet(`${quote(label)} was clicked, but it showed ${quote(this.summary())}`),
    );
    if (this.shows(pattern)) this.chosen.push(typeof pattern === 'string' ? pattern : label);
  }

  /** Whether the list marks what is chosen, and not merely the row that the keys are on. */
  private marksChoices(): boolean {
    const active = referencesOf(this.dropDown.opener, 'aria-activedescendant');
    const marked = this.list.rows().filter(isMarkedChosen);
    return marked.length > 1 || marked.some((row) => !active.includes(row));
  }

  private summary(): string {
    const { opener } = this.dropDown;
    const entered = isTextBox(opener) && !this.isOpen() ? opener.value : '';
    return shownChoiceOf(this.dropDown) || entered;
  }

  private isWanted(text: string): boolean {
    return this.patterns.some((pattern) => readingTest(pattern)(text));
  }

  /** A choice of several is the whole choice, so earlier ones go: by a click, or by Backspace. */
  private async *dropOthers(): Stages {
    const { list, progress } = this;
    const others = (): string[] => {
      const { native } = this.dropDown;
      const held = native
        ? Array.from(native.selectedOptions, ({ label }) => label)
        : shownTextsOf(this.dropDown);
      return held.filter((text) => !this.isWanted(text));
    };
    const wanted = this.patterns.map((pattern) => list.find(pattern));
    const isHeld = (row: Element): boolean =>
      this.shows(textOf(row)) ||
      (isMarkedChosen(row) && !this.dropDown.native && this.marksChoices());
    for (const label of list
      .rows()
      .filter((row) => !wanted.includes(row) && isHeld(row))
      .map(textOf)) {
      yield* this.open();
      yield* clickOn(progress, () => this.findOption(label));
      await letPageRun(progress);
    }
    for (let before = ''; others().length > 0 && this.summary() !== before;) {
      before = this.summary();
      const box = list.searchBox();
      if (!box || takeFocus(box)) break;
      // Some take one press to mark the last tag, and another to remove it.
      for (let presses = 0; presses < 2 && this.summary() === before; presses++) {
        yield* sendKeys(progress, box, { keys: Key.backspace });
        await happensSoon(progress, 50, () => this.summary() !== before);
      }
      yield* enterSearch(progress, box, '');
    }
    if (this.patterns.length > 0) yield* this.open();
  }

  /** A later click, or the closing of the list, may have undone an earlier choice. */
  private obstacleToTheWhole(): NotYet | undefined {
    const { native, opener } = this.dropDown;
    if (!isConnected(opener)) return undefined;
    const extra =
      native?.multiple &&
      Array.from(native.selectedOptions).find(({ label }) => !this.isWanted(label));
    if (extra) return notYet(`it kept ${quote(extra.label)}`);
    // A choice of several may be shortened to "and 2 more".
    const lost =
      !/\d/.test(this.summary()) || this.patterns.length === 1
        ? this.chosen.find((text) => !this.shows(text))
        : undefined;
    return lost === undefined
      ? undefined
      : notYet(`it did not keep ${quote(lost)}, and showed ${quote(this.summary())}`);
  }
}

const isPhraseIn = (phrase: string, text: string): boolean =>
  new RegExp(`(?<![\\p{L}\\p{N}])${escapeRegExp(phrase)}(?![\\p{L}\\p{N}])`, 'u').test(text);
