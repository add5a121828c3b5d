import { normalizeSpace } from '../../base/text/normalize-space';
import { quote } from '../../base/text/quote';
import type { Pattern } from '../../bridge/locator';
import { notYet, type NotYet } from '../answer';
import { isConnected, referencesOf } from '../dom/tree';
import { finderFor } from '../reaching/target';
import { controlOf, isReadOnly, isTextBox } from '../seeing/controls';
import { readingTest } from '../seeing/pattern';
import { isEnabled } from '../seeing/state';
import { textOf, TextReader } from '../seeing/text';
import { clickOn } from '../stages/stage-input';
import type { Progress, Stages } from '../stages/stages';
import {
  dropDownOf,
  isDropDown,
  isMarkedChosen,
  isPlainList,
  shownChoiceOf,
  shownTextsOf,
  type DropDown,
} from './drop-down';
import { OptionList } from './list';
import { noSuchOption } from './native-select';

/** A drop-down that the page has built itself, as it is at each moment of one `select`. */
export class Widget {
  readonly list: OptionList;
  /** The text of each option that it has been seen to offer. */
  readonly offered = new Set<string>();
  /** What it showed before it was touched. */
  readonly firstSummary: string;
  /** Where it has come to show a choice, if that is beside itself. */
  placeBeside: Element | undefined;
  private known: DropDown;

  constructor(
    readonly progress: Progress,
    control: Element,
    readonly patterns: Pattern[],
  ) {
    this.known = dropDownOf(control);
    this.list = new OptionList(() => this.parts, patterns);
    this.firstSummary = this.summary;
  }

  /** The same ones while they last, since an open list often hides them from the query. */
  get parts(): DropDown {
    const twin = !isConnected(this.known.trigger) && finderFor(this.progress.aim.steps)();
    if (twin && isDropDown(controlOf(twin))) this.known = dropDownOf(controlOf(twin));
    return this.known;
  }

  /** As a menu of actions may be, once one is chosen. */
  get isGone(): boolean {
    return !isConnected(this.parts.trigger);
  }

  get isOpen(): boolean {
    return !isPlainList(this.parts) && (this.list.saysOpen() ?? this.list.rows().length > 0);
  }

  /** All that it shows, on one line. */
  get summary(): string {
    return shownChoiceOf(this.parts) || this.entered;
  }

  /** What it holds or, without a `<select>` to say so, each piece of text that it shows. */
  get choices(): string[] {
    const { native } = this.parts;
    return native
      ? Array.from(native.selectedOptions, ({ label }) => label)
      : shownTextsOf(this.parts);
  }

  /** What was typed to search is no choice, until the list closes. */
  private get entered(): string {
    const { trigger } = this.parts;
    return isTextBox(trigger) && (isReadOnly(trigger) || !this.isOpen) ? trigger.value : '';
  }

  noteOptions(): void {
    const reader = new TextReader();
    for (const row of this.list.rows())
      this.offered.add(normalizeSpace(reader.spellingsOf(row)[0] ?? ''));
  }

  offers(text: string): boolean {
    return text !== '' && this.offered.has(text);
  }

  isWanted(text: string): boolean {
    return this.patterns.some((pattern) => readingTest(pattern)(text));
  }

  /** Whether a `<select>` behind it has this option, and so has the last word on it. */
  isKnownNatively(pattern: Pattern): boolean {
    return Array.from(this.parts.native?.options ?? [], ({ label }) => label).some(
      readingTest(pattern),
    );
  }

  shows(pattern: Pattern): boolean {
    return this.textWith(pattern) !== undefined;
  }

  /** The text on show that is an option's name, or lists it. */
  textWith(pattern: Pattern): string | undefined {
    const test = readingTest(pattern);
    if (this.isKnownNatively(pattern)) return this.choices.find(test);
    const texts = shownTextsOf(this.parts);
    return [...texts, texts.join(' '), this.entered].find(
      (text) => test(text) || (!this.offers(text) && text.split(/,\s*/).some(test)),
    );
  }

  /** Whether the list marks an option as chosen, and not merely as the one that the keys are on. */
  marks(option: Element): boolean {
    if (!isMarkedChosen(option) || this.parts.native) return false;
    const active = referencesOf(this.parts.trigger, 'aria-activedescendant');
    return !active.includes(option) || this.list.rows().filter(isMarkedChosen).length > 1;
  }

  clickOption(pattern: Pattern, maySuffice = false): Stages {
    const find = (): Element | NotYet => {
      const option = this.list.find(pattern);
      if (!option) return noSuchOption(pattern, this.list.rows());
      return isEnabled(option)
        ? option
        : notYet(`the option ${quote(textOf(option))} was disabled`);
    };
    return clickOn(this.progress, find, { maySuffice });
  }
}
