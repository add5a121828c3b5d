import type { LocatorStep } from '../../../bridge/locator';
import { isNotYet } from '../../answer';
import { SearchIndex } from '../../selector-generator/search-index';
import { chooseSelector } from '../../selector-generator/choose-selector';
import { namedPartOf } from '../../selector-generator/finders';
import {
  closestTo,
  drawnMatchesIn,
  encloses,
  focusedElement,
  isConnected,
  lineageOf,
  matches,
  referencesOf,
} from '../../dom/tree';
import {
  dropDownOf,
  isDropDown,
  isPlainList,
  shownTextsOf,
  type DropDown,
} from '../../drop-downs/drop-down';
import { OptionList, popupsOf } from '../../drop-downs/list';
import { boxOf } from '../../seeing/boxes';
import { controlOf, DROP_DOWNS, FIELDS, isTextBox } from '../../seeing/controls';
import { BEYOND_A_FIELD } from '../../seeing/stand-in';
import { textOf } from '../../seeing/text';
import { isShown } from '../../seeing/usable';
import { locateOne } from '../../selectors/locate';
import { findAnyText } from '../../selectors/text';
import { lookAgain, newId, REACTION_TIME, reportAction } from './outbox';

const TALLEST_DISPLAY_BOX = 200;
const FIELD = { by: 'field', pattern: '' } as const;

/** The drop-down or list that input here is for, if the page has built it itself. */
function dropDownAt(target: Element): Element | undefined {
  const label = closestTo(target, 'label');
  const own = closestTo(target, `${DROP_DOWNS}, [role~=listbox]`) ?? (label && controlOf(label));
  // The arrow beside a box is a button, and says that it opens the list too.
  const box = own?.parentElement && drawnMatchesIn(own.parentElement, 'input[role~=combobox]');
  if (own && isDropDown(own))
    return matches(own, 'button[aria-haspopup]:not([role])') && box?.length === 1 ? box[0] : own;
  for (const ancestor of lineageOf(target).slice(0, 6)) {
    if (matches(ancestor, BEYOND_A_FIELD) || boxOf(ancestor).height > TALLEST_DISPLAY_BOX) break;
    const found = [ancestor, ...drawnMatchesIn(ancestor, `select, input, ${DROP_DOWNS}`)].find(
      (one) => isDropDown(one) && isShown(one) && encloses(dropDownOf(one).displayBox, target),
    );
    if (found) return found;
  }
  return undefined;
}

const isNative = (control: Element): boolean =>
  control instanceof HTMLSelectElement && dropDownOf(control).trigger === control;

/**
 * All that a person does to one drop-down in a row. It is reported input by input, and those give
 * way to one `select` once the drop-down shows a choice. So a menu that shows none still plays back.
 */
export class Choice {
  static current: Choice | undefined;
  /** The recorded actions that a `select` would replace. */
  readonly inputs: string[] = [];
  private readonly id = newId();
  private readonly steps: LocatorStep[];
  private readonly list: OptionList;
  private readonly shownAtFirst: string[];
  private readonly offered = new Set<string>();
  /** The texts of the option that was last taken. Empty if that is not known. */
  private taken: string[] | undefined;
  private isMultiple = false;
  private usedAt = -Infinity;
  private reported: string | undefined;

  private constructor(private control: Element) {
    this.steps = chooseSelector(namedPartOf(control, new SearchIndex()));
    this.list = new OptionList(() => this.parts, []);
    this.shownAtFirst = this.shown();
  }

  /** Called before the page sees input that is aimed at `target`. */
  static at(target: Element): Choice | undefined {
    Choice.current?.catchUp();
    if (Choice.current?.concerns(target)) return Choice.current;
    const control = target instanceof HTMLSelectElement ? target : dropDownAt(target);
    const isPopup =
      control &&
      matches(control, '[role~=listbox]') &&
      !new SearchIndex().isCandidate(FIELD, control);
    return (Choice.current = control && !isPopup ? new Choice(control) : undefined);
  }

  /** The browser draws its list, so only the outcome is of interest. */
  get isNative(): boolean {
    return isNative(this.control);
  }

  /** `select` closes the list itself, so input that does only that must not be played back. */
  get isLeftOpen(): boolean {
    return this.reported !== undefined && !isPlainList(this.parts) && this.isOpen;
  }

  /** Notes the option at `target` or, for a key, the one that the keys are on. Gives whether there is one. */
  take(target?: Element): boolean {
    const rows = this.list.rows();
    for (const row of rows) this.offered.add(textOf(row));
    this.isMultiple ||= this.list.isMultiple();
    const focused = focusedElement() ?? document.body;
    const active = [focused, this.parts.trigger].flatMap((one) =>
      referencesOf(one, 'aria-activedescendant'),
    );
    const row = rows.find((one) =>
      (target ? [target] : [...active, focused]).some((inner) => encloses(one, inner)),
    );
    // A name over a description is shown as the name alone.
    const texts = row ? [row, ...findAnyText(row).slice(0, 1)].map(textOf) : [];
    for (const text of texts) this.offered.add(text);
    if (row || (!target && rows.length > 0)) this.taken = texts;
    return !!row;
  }

  /** The browser's own list tells of a choice by an event. */
  follow(): void {
    if (this.isNative) return;
    this.usedAt = performance.now();
    lookAgain(() => Choice.current === this && this.read());
  }

  /** Takes a last look at what the latest input has done. */
  catchUp(): void {
    if (performance.now() - this.usedAt < REACTION_TIME) this.read();
  }

  read(): void {
    const { native, trigger } = this.parts;
    const isChoice = (text: string): boolean =>
      !!native ||
      this.offered.has(text) ||
      (this.isMultiple && this.shownAtFirst.includes(text) && !this.isItsName(text));
    const options = [...new Set(this.shown().filter(isChoice))];
    const key = JSON.stringify(options);
    const isChanged = key !== (this.reported ?? JSON.stringify(this.shownAtFirst.filter(isChoice)));
    const isTaken = this.inputs.length > 0 && options.some((text) => this.taken?.includes(text));
    // Some hide their choice while a search is being typed.
    const isEmptied =
      (native?.multiple ?? this.isMultiple) &&
      !(isTextBox(trigger) && trigger.value) &&
      !this.isPlaceholderOnly;
    if (!(isChanged || isTaken) || (options.length === 0 && !isEmptied)) return;
    this.reported = key;
    const replaces = this.inputs.splice(0);
    reportAction(this.steps, { verb: 'select', options }, { id: this.id, replaces });
  }

  /** What it showed at first has gone without a choice being made. */
  private get isPlaceholderOnly(): boolean {
    return (
      !this.reported &&
      !this.parts.native &&
      !this.shownAtFirst.some((text) => this.offered.has(text))
    );
  }

  private get parts(): DropDown {
    const twin = !isConnected(this.control) && locateOne(this.steps);
    if (twin && !isNotYet(twin)) this.control = controlOf(twin);
    return dropDownOf(this.control);
  }

  private get isOpen(): boolean {
    return this.list.saysOpen() ?? this.list.rows().length > 0;
  }

  private isItsName(text: string): boolean {
    return JSON.stringify(this.steps).includes(JSON.stringify(text));
  }

  private shown(): string[] {
    const { parts } = this;
    const { native, trigger } = parts;
    if (native) return Array.from(native.selectedOptions, ({ label, value }) => label || value);
    const entered = isTextBox(trigger) && this.taken && !this.isOpen ? [trigger.value] : [];
    return [...shownTextsOf(parts), ...entered].flatMap((text) =>
      this.offered.has(text) ? text : text.split(/,\s*/),
    );
  }

  private concerns(target: Element): boolean {
    const { displayBox, trigger, native } = this.parts;
    const own = [displayBox, trigger, ...popupsOf(trigger), ...this.list.rows()];
    if (own.some((part) => encloses(part, target))) return true;
    if (this.isNative) return false;
    if (target === this.list.searchBox()) return true;
    // A backdrop, or an option that nothing marks as one.
    const isPlain = !closestTo(target, `button, a[href], label, ${FIELDS}`);
    return isPlain && (this.isLeftOpen || (!!native && this.inputs.length > 0));
  }
}
