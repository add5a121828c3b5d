import type { Chooser } from '../../selector-generator/choose-selector';
import { byRoleAndName, namedPartOf, tellingRoleOf } from '../../selector-generator/finders';
import { REGIONS } from '../../selector-generator/places';
import { beginsHand, CLICKABLES, CONTROLS, ITEMS } from '../../selector-generator/clickable';
import {
  attributeOf,
  closestTo,
  drawnChildrenOf,
  drawnMatchesIn,
  encloses,
  isElement,
  matches,
  tagOf,
} from '../../dom/tree';
import { dropDownOf, isDropDown } from '../../drop-downs/drop-down';
import { FIELDS, isFormAssociated } from '../../seeing/controls';
import { textOf } from '../../seeing/text';
import { isShown } from '../../seeing/usable';
import { isRendered, isVisible } from '../../seeing/visible';
import { findShowing } from '../../selectors/text';
import type { PageText, TextLine } from './page-text';

const KEPT_OF_A_LIST = 10;
/** Like siblings are cut only when there are more than this. Plain ones may be the fields of a form. */
const [LONGEST_LIST, LONGEST_RUN] = [20, 60];
const FIELD = { by: 'field', pattern: '' } as const;

export interface ElementLine extends Partial<TextLine> {
  element: Element;
  depth: number;
  isField?: boolean;
  isClickable?: boolean;
}

/** Stands for the rest of a long list. */
export interface CutLine {
  more: number;
  depth: number;
  holder: Element;
}

export type Line = ElementLine | CutLine;

const likenessOf = (element: Element): string =>
  matches(element, ITEMS)
    ? 'item'
    : `${tagOf(element)} ${attributeOf(element, 'class')?.split(' ')[0]} ${element.firstElementChild?.localName}`;

/** It belongs to a form as a field does, and all that it draws is a button. */
function isCustomButton(element: Element): boolean {
  const controls =
    isFormAssociated(element) && !matches(element, FIELDS) ? drawnMatchesIn(element, CONTROLS) : [];
  return (
    controls.length === 1 &&
    matches(
      controls[0] as Element,
      'button:not([aria-haspopup], [role]), [role~=button]:not([aria-haspopup])',
    )
  );
}

/** Walks the page as it is drawn, and lists what belongs in its outline. */
export class Survey {
  readonly lines: Line[] = [];
  /** How many things have been met, usable or not. */
  private met = 0;
  /** Of the drop-downs that are listed. Their parts are not. */
  private readonly displayBoxes: Element[] = [];

  /** Set inside an element whose line has all of its text. */
  private isInText = false;

  /** With `pageText`, the page's text is listed too. */
  constructor(
    private readonly chooser: Chooser,
    private readonly options: { cutsLists: boolean; pageText?: PageText },
  ) {}

  visit(element: Element, depth: number): void {
    if (this.chooser.searchIndex.isCandidate(FIELD, element) && !isCustomButton(element))
      return this.visitField(element, depth);
    if (!isRendered(element) && getComputedStyle(element).display === 'none') return;
    const role = tellingRoleOf(element) ?? '';
    if (matches(element, `${CLICKABLES}, iframe`)) return void this.add(element, depth);
    const isHeading = role === 'heading' && textOf(element) !== '';
    if (isHeading || role === 'treeitem') {
      const isAdded = this.add(element, depth);
      return this.visitChildren(element, depth + (isAdded ? 1 : 0), isHeading);
    }
    const needsName =
      /^(group|radiogroup|list|region)$/.test(role) ||
      (role === 'form' && !!closestTo(element, ITEMS));
    if (needsName ? byRoleAndName(element).length > 0 : REGIONS.test(role))
      return this.visitRegion(element, role, depth);
    const [before, listed] = [this.met, this.lines.length];
    this.visitChildren(element, depth);
    const isLabel = element instanceof HTMLLabelElement && !!element.control;
    if (this.met > before || isLabel || matches(element, 'html, body')) return;
    if (matches(element, '[onclick], [draggable=true]') || beginsHand(element)) {
      const texts = this.lines.slice(listed).filter((line) => 'element' in line);
      for (const line of texts) line.isClickable = true;
      if (texts.length > 0) return void this.met++;
      const [inner] = findShowing(element, textOf(element));
      if (inner || textOf(element) || !element.parentElement?.querySelector(CONTROLS))
        this.add(inner ?? element, depth);
    }
  }

  private add(element: Element, depth: number, isField = false): boolean {
    this.met++;
    const isUsable = this.chooser.isUsable(element);
    if (isUsable) this.lines.push({ element, depth, isField });
    return isUsable;
  }

  private visitField(field: Element, depth: number): void {
    const displayBox = isDropDown(field) && isShown(field) && dropDownOf(field).displayBox;
    const isList = matches(field, '[role~=listbox]');
    if (!isList && this.displayBoxes.some((known) => encloses(known, displayBox || field))) return;
    // A file input is used through its label, and often hidden.
    const [label] =
      matches(field, 'input[type=file i]') && !isShown(field)
        ? ((field as HTMLInputElement).labels ?? [])
        : [];
    if (label && this.chooser.isUsable(label))
      this.lines.push({ element: field, depth, isField: true });
    const isAdded = this.add(
      displayBox ? namedPartOf(field, this.chooser.searchIndex) : field,
      depth,
      true,
    );
    if (isAdded && displayBox && !isList) this.displayBoxes.push(displayBox);
    // Some drop-downs hold their own rows, which a reader needs once they are open.
    const showsRows = this.options.pageText && matches(field, '[aria-expanded=true]');
    if (isList || showsRows || (!isAdded && !matches(field, 'select')))
      this.visitChildren(field, depth + (isAdded ? 1 : 0));
  }

  private visitRegion(region: Element, role: string, depth: number): void {
    const at = this.lines.push({ element: region, depth }) - 1;
    this.visitChildren(region, depth + 1);
    if (this.lines.length > at + 1) return;
    const speaks = /alert|status|dialog/.test(role) && textOf(region) !== '';
    const opensMenu = this.options.pageText && matches(region, '[aria-haspopup]');
    if (!(speaks || opensMenu) || !this.chooser.isUsable(region)) this.lines.pop();
  }

  private visitChildren(parent: Element, depth: number, hasOwnLine = false): void {
    const wasInText = this.isInText;
    const text = wasInText || hasOwnLine ? undefined : this.options.pageText?.of(parent);
    if (text?.whole) this.lines.push({ ...text.whole, element: parent, depth });
    this.isInText ||= hasOwnLine || !!text?.whole;
    this.visitEach(parent, depth, (next) => {
      const piece = text?.pieces?.get(next);
      if (piece) this.lines.push({ ...piece, element: parent, depth });
    });
    this.isInText = wasInText;
  }

  /** `before` is called in front of each child, and at the end. */
  private visitEach(parent: Element, depth: number, before: (next?: Element) => void): void {
    const children = drawnChildrenOf(parent).filter(isElement);
    const mayCut = this.options.cutsLists && children.length > LONGEST_LIST;
    const kinds = mayCut ? children.map(likenessOf) : [];
    const runs = new Map<
      string,
      { size: number; met: number; cut?: CutLine; isListed?: boolean }
    >();
    for (const kind of kinds) runs.set(kind, { size: (runs.get(kind)?.size ?? 0) + 1, met: 0 });
    for (const [index, child] of children.entries()) {
      before(child);
      const run = runs.get(kinds[index] ?? '');
      const isLong = run && run.size > (kinds[index] === 'item' ? LONGEST_LIST : LONGEST_RUN);
      if (isLong && run.met >= KEPT_OF_A_LIST) {
        if (!run.isListed || !isRendered(child)) continue;
        if (!run.cut) this.lines.push((run.cut = { more: 0, depth, holder: parent }));
        run.cut.more++;
        continue;
      }
      const [met, listed] = [this.met, this.lines.length];
      this.visit(child, depth);
      // Rows that a filter has hidden do not use up the ones that are kept.
      const isListed = this.lines.length > listed;
      if (run && (this.met > met || (isListed && this.options.pageText)) && isVisible(child))
        run.met++;
      if (run && isListed) run.isListed = true;
    }
    before();
  }
}
