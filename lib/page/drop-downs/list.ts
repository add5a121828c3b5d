import type { Pattern } from '../../bridge/locator';
import { selectDeep } from '../dom/deep-search';
import {
  attributeOf,
  closestTo,
  drawnChildrenOf,
  drawnDescendantsOf,
  drawnMatchesIn,
  drawnParentOf,
  encloses,
  focusedElement,
  lineageOf,
  matches,
} from '../dom/tree';
import { whileUnchanging } from '../dom/unchanging';
import { boxOf, isInside, middleOf } from '../seeing/boxes';
import { clipsContent, containersOf } from '../seeing/clipping';
import { controlledBy, isReadOnly, isTextBox, type TextBox } from '../seeing/controls';
import { couldShowTest, readingTest } from '../seeing/pattern';
import { isEnabled } from '../seeing/state';
import { isShown } from '../seeing/usable';
import { isPutAway, isVisible } from '../seeing/visible';
import { captionNamer } from '../selectors/captions';
import { isForScreenReaders, OPTIONS } from '../selectors/option';
import { bareNameOf } from '../selectors/option-name';
import { findAnyText, findShowing } from '../selectors/text';
import { isPlainBox, isPlainList, type DropDown } from './drop-down';

const ROWS = `${OPTIONS}, [role~=treeitem], [role~=menuitem], [role~=row]`;

const isInSight = (element: Element): boolean => isVisible(element) && !isPutAway(element);

const floatsApart = (row: Element, box: Element): boolean =>
  containersOf(row).some(
    (layer) => !encloses(layer, box) && /absolute|fixed/.test(getComputedStyle(layer).position),
  );

/** Where the options of the list that a drop-down names are drawn. */
export const popupsOf = (trigger: Element): Element[] =>
  controlledBy(trigger)
    .map((popup) => (isForScreenReaders(popup) ? (drawnParentOf(popup) ?? popup) : popup))
    .filter((popup) => !encloses(popup, trigger));

/** The list of a drop-down, which may be anywhere in the page, or not there until it opens. */
export class OptionList {
  /** What was in sight while it was closed, and so is no part of it. */
  private readonly inSightBefore: Set<Element>;
  private misreports = false;
  /** What was last typed to search it. */
  searched = '';

  constructor(
    private readonly current: () => DropDown,
    /** The texts sought, by which a list with no ARIA is told from the rest of the page. */
    private readonly patterns: Pattern[],
  ) {
    const isOpenAlready = this.saysOpen() === true || isPlainList(current());
    const seen = whileUnchanging(() =>
      [...selectDeep(document, ROWS), ...this.sought()].filter(isInSight),
    );
    this.inSightBefore = new Set(seen.filter((row) => !isOpenAlready || this.isInDisplayBox(row)));
  }

  saysOpen(): boolean | undefined {
    const state = attributeOf(this.current().trigger, 'aria-expanded');
    return state === null || this.misreports ? undefined : state === 'true';
  }

  /** Some go on saying that they are closed. Options that a click has brought up prove otherwise. */
  hasOpenedUnannounced(): boolean {
    this.misreports = true;
    return (this.misreports = this.rows().length > 0);
  }

  /** The options that are drawn now. */
  rows(): Element[] {
    return whileUnchanging(() => this.findRows());
  }

  private findRows(): Element[] {
    const popups = this.popups();
    const inPopups = popups.flatMap((popup) => drawnMatchesIn(popup, ROWS)).filter(isInSight);
    if (inPopups.length > 0) return inPopups;
    if (popups.length > 0) return popups.flatMap(findAnyText).filter(isInSight);
    // Another drop-down's list may still be fading, and this one says that it has none open.
    if (this.saysOpen() === false) return [];
    const isNew = (row: Element): boolean =>
      isInSight(row) && !this.inSightBefore.has(row) && !this.isInDisplayBox(row);
    const { trigger } = this.current();
    // What a plain box brings up in the page itself is the result of a search, and no list to choose from.
    const isOffered = (row: Element): boolean =>
      isNew(row) && (!isPlainBox(trigger) || matches(row, OPTIONS) || floatsApart(row, trigger));
    const declared = selectDeep(document, ROWS).filter(isOffered);
    return declared.length > 0 ? declared : this.sought().filter(isOffered);
  }

  /** By its whole text, or failing that by a part that stands alone, like a name over a description. */
  find(pattern: Pattern): Element | undefined {
    const [rows, test, couldPass] = [this.rows(), readingTest(pattern), couldShowTest(pattern)];
    const byValue = (row: Element): boolean =>
      ['value', 'data-value'].some((name) => attributeOf(row, name) === pattern);
    const ways = [
      (row: Element) => captionNamer(couldPass)(row).some(test),
      // A list may offer to create what was typed, with that text in bold.
      (row: Element) => findShowing(row, pattern).some((part) => standsAlone(part, row)),
      byValue,
      (row: Element) => test(bareNameOf(row)),
    ];
    for (const way of ways) {
      const found = rows.filter(way);
      if (found.length > 0) return found.find(isEnabled) ?? found[0];
    }
    return undefined;
  }

  isMultiple(): boolean {
    const { native, trigger } = this.current();
    const [row = trigger] = this.rows();
    return (
      native?.multiple ??
      [row, ...controlledBy(trigger)].some((part) => closestTo(part, '[aria-multiselectable=true]'))
    );
  }

  saysSingle(): boolean {
    return (
      !this.isMultiple() &&
      (!!this.current().native ||
        this.rows().some((row) => closestTo(row, '[aria-multiselectable=false]')))
    );
  }

  /** The box in which to search: the trigger itself, one in it, or one that came with the list. */
  searchBox(): TextBox | undefined {
    const { displayBox, trigger } = this.current();
    const focused = focusedElement();
    const near = [
      trigger,
      ...drawnDescendantsOf(displayBox),
      ...this.popups().flatMap((popup) => drawnDescendantsOf(popup)),
    ];
    const [row] = this.rows();
    const isWithList = (box: Element): boolean =>
      controlledBy(box).some((popup) => this.popups().some((own) => encloses(own, popup))) ||
      lineageOf(box)
        .slice(1, 5)
        .some(
          (ancestor) =>
            !matches(ancestor, 'html, body, form, main') &&
            !encloses(ancestor, displayBox) &&
            !!row &&
            encloses(ancestor, row),
        );
    return [...(focused && isWithList(focused) ? [focused] : []), ...near]
      .filter(isTextBox)
      .find(
        (box) =>
          !isReadOnly(box) && !matches(box, '[aria-hidden=true], [inputmode=none]') && isShown(box),
      );
  }

  /** Whether the box to search in is also the one that shows the choice. */
  showsChoiceIn(box: TextBox): boolean {
    const { trigger, native } = this.current();
    return box === trigger && !native;
  }

  /** What scrolls the options, if they do not all fit. */
  scroller(): Element | undefined {
    const [row] = this.rows();
    return (row ? containersOf(row) : []).find(
      (container) =>
        container.scrollHeight > container.clientHeight + 4 &&
        container.clientHeight > boxOf(row as Element).height &&
        clipsContent(getComputedStyle(container)),
    );
  }

  private popups(): Element[] {
    const dropDown = this.current();
    if (isPlainList(dropDown)) return [dropDown.trigger];
    return popupsOf(dropDown.trigger).filter(isInSight);
  }

  private isInDisplayBox(row: Element): boolean {
    const { displayBox } = this.current();
    return encloses(displayBox, row) && isInside(middleOf(boxOf(row)), boxOf(displayBox));
  }

  private sought(): Element[] {
    return this.patterns.flatMap((pattern) => findShowing(document, pattern));
  }
}

/** Whether a part of an option is a piece of its own, and not some letters in a longer phrase. */
function standsAlone(part: Element, row: Element): boolean {
  return lineageOf(part)
    .slice(0, lineageOf(part).indexOf(row))
    .every(
      (piece) =>
        getComputedStyle(piece).display !== 'inline' ||
        !drawnChildrenOf(drawnParentOf(piece) as Element).some(
          (node) => node instanceof Text && /\p{L}/u.test(node.data),
        ),
    );
}
