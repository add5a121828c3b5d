import { escapeRegExp } from '../../base/text/escape-regexp';
import type { Pattern } from '../../bridge/locator';
import { attributeOf, drawnParentOf, matches, selectAll } from '../dom/tree';
import { readingTest } from '../seeing/pattern';
import { textOf } from '../seeing/text';
import { accessibleNameOf } from '../selectors/accessible-name';
import { findShowing } from '../selectors/text';
import { isMarkedChosen } from './drop-down';
import { sentenceAround, shownBeside, standingAlone } from './shown-beside';
import type { Widget } from './widget';

export const isPhraseIn = (phrase: string, text: string): boolean =>
  new RegExp(`(?<![\\p{L}\\p{N}])${escapeRegExp(phrase)}(?![\\p{L}\\p{N}])`, 'u').test(text);

const wordsOf = (text: string): string[] => text.match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];

/** These only ever count against a choice, so a page in another language loses nothing by the list. */
const DOUBTS = /^(no|not|cannot|unavailable|invalid|error|failed|wrong|sorry|sold|disabled)$/i;

/** Whether a widget has taken an option, judged against what it showed before the click. */
export class Evidence {
  readonly label: string;
  private readonly summary: string;
  private readonly address = location.href;
  private readonly timesOnPage: number;
  private besideBefore: Element[];
  private readonly hiddenValues: string[];
  private readonly wasInvalid: boolean;
  private readonly fieldName: string;
  /** The text that had the option's words in it. */
  private shownBefore: string | undefined;

  constructor(
    private readonly widget: Widget,
    private readonly pattern: Pattern,
    private readonly option: Element,
  ) {
    this.label = textOf(option);
    this.summary = widget.summary;
    this.shownBefore = this.shown;
    this.timesOnPage = standingAlone(this.label).filter((part) => !option.contains(part)).length;
    this.besideBefore = this.beside;
    this.hiddenValues = this.readHiddenValues();
    this.wasInvalid = this.isInvalid;
    this.fieldName = accessibleNameOf(widget.parts.trigger);
  }

  /** Whether it needs no click. A mark alone may only be on the row that the keys are on. */
  get isChosenAlready(): boolean {
    const { widget, option, shown } = this;
    const takesSeveral = widget.list.isMultiple();
    if (shown === undefined) return takesSeveral && widget.marks(option);
    return isMarkedChosen(option) && (takesSeveral || this.isName(shown));
  }

  /** Whether the click has made it drop the option, as a choice of several does. */
  hasDropped(): boolean {
    if (this.widget.isGone) return false;
    const { beside } = this;
    if (beside.length < this.besideBefore.length && !this.isTaken) {
      this.besideBefore = beside;
      return true;
    }
    if (this.shownBefore === undefined || this.shown !== undefined) return false;
    this.shownBefore = undefined;
    return true;
  }

  get isTaken(): boolean {
    const { widget, label } = this;
    if (widget.isKnownNatively(label)) return widget.shows(label);
    // As an editor in a cell does, or a list of pages.
    if (widget.isGone)
      return location.href !== this.address || standingAlone(label).length > this.timesOnPage;
    return this.isShownByName() || this.isShownOtherwise() || !!this.placeBeside;
  }

  /** Where the name has come to be shown next to a picker that has closed, and whose display box is as it was. */
  get placeBeside(): Element | undefined {
    const { widget, besideBefore } = this;
    if (widget.isGone || widget.isOpen || !this.hasFaceAsBefore) return undefined;
    const { beside } = this;
    if (beside.length <= besideBefore.length) return undefined;
    return beside.find((place) => !besideBefore.includes(place));
  }

  /** Whether it shows no choice at all: neither a new text, nor another option as before. */
  get hasFaceAsBefore(): boolean {
    const { widget } = this;
    const { summary, firstSummary, choices, parts } = widget;
    const showsOption = [summary, ...choices].some((text) => widget.offers(text));
    return [this.summary, firstSummary, ''].includes(summary) && !parts.native && !showsOption;
  }

  /** The option may have an icon or a description that its choice lacks. */
  private get beside(): Element[] {
    const { widget, label, pattern } = this;
    const names = new Set([label, ...(typeof pattern === 'string' ? [pattern] : [])]);
    const places = [...names].flatMap((name) => shownBeside(widget.parts, name));
    return places.filter((place) => !this.option.contains(place));
  }

  /** Whether it shows new words that only the marks in its list could vouch for. */
  get isInDoubt(): boolean {
    return !this.widget.isGone && !this.isTaken && this.newSummary() !== undefined;
  }

  private get shown(): string | undefined {
    const { widget, label, pattern } = this;
    return (
      widget.textWith(label) ?? (typeof pattern === 'string' ? widget.textWith(pattern) : undefined)
    );
  }

  private get isInvalid(): boolean {
    return matches(this.widget.parts.trigger, '[aria-invalid=true]');
  }

  private isName(text: string): boolean {
    return [this.label, this.pattern].some((name) => readingTest(name)(text));
  }

  private readHiddenValues(): string[] {
    const { displayBox } = this.widget.parts;
    const inputs = selectAll(drawnParentOf(displayBox) ?? displayBox, 'input[type=hidden]');
    return inputs.map((input) => (input as HTMLInputElement).value);
  }

  private isShownByName(): boolean {
    const { widget, shown } = this;
    if (shown === undefined) return false;
    const sentence = findShowing(widget.parts.displayBox, shown)
      .map((part) => sentenceAround(part))
      .find(Boolean);
    if (!this.explains(sentence ?? shown)) return false;
    if (shown !== this.shownBefore) return true;
    // It showed that before. A placeholder may too, among its examples.
    const others = widget.choices.filter((text) => text !== shown && widget.offers(text));
    const mayHoldSeveral = widget.list.isMultiple() || widget.patterns.length > 1;
    const isAlone = others.length === 0 && !sentence;
    return this.isName(shown) && (isAlone || mayHoldSeveral);
  }

  /** Whether each word beside the option's name is one that the widget had, a count or a code. */
  private explains(text: string): boolean {
    const { widget, label } = this;
    const known = [label, this.summary, this.fieldName, 'selected', ...widget.offered].join(' ');
    const knownWords = new Set(wordsOf(known.toLowerCase()));
    const unknown = wordsOf(text).filter((word) => !knownWords.has(word.toLowerCase()));
    // Other names, as in "Portland, Oregon" or in a list of several.
    const isListed = text.split(/,\s*/).includes(label);
    const isName = (word: string): boolean => isListed && !/^\p{Ll}/u.test(word);
    return (
      !this.hasDoubts(text) &&
      unknown.every((word) => /^([\p{Lu}\d]{1,4}|\d+|more)$/u.test(word) || isName(word))
    );
  }

  private hasDoubts(text: string): boolean {
    const offered = [...this.widget.offered];
    return wordsOf(text).some(
      (word) => DOUBTS.test(word) && !offered.some((option) => isPhraseIn(word, option)),
    );
  }

  /** What it shows, if that is new, and is neither another option nor a complaint. */
  private newSummary(): string | undefined {
    const { widget } = this;
    const now = widget.summary;
    const isNew = ![this.summary, widget.list.searched, ''].includes(now) && !widget.offers(now);
    const complains = this.hasDoubts(now) || (this.isInvalid && !this.wasInvalid);
    return isNew && !complains && !widget.isKnownNatively(this.label) ? now : undefined;
  }

  /** It may show the choice in other words: a code, a count, the name with more. */
  private isShownOtherwise(): boolean {
    const { widget, label } = this;
    const now = this.newSummary();
    if (now === undefined) return false;
    const values = ['value', 'data-value'].map((name) => attributeOf(this.option, name));
    const isOwn = (value: string): boolean =>
      isPhraseIn(label, now) || [label, ...values].includes(value);
    const isStored = this.readHiddenValues().some(
      (value) => value !== '' && !this.hiddenValues.includes(value) && isOwn(value),
    );
    return (
      isMarkedChosen(widget.list.find(this.pattern) ?? this.option) ||
      isStored ||
      isPhraseIn(now, label) ||
      (isPhraseIn(label, now) && this.shownBefore === undefined && this.explains(now))
    );
  }
}
