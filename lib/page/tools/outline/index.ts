import type { LocatorStep } from '../../../bridge/locator';
import type { OutlineEntry } from '../../../bridge/records';
import { isNotYet } from '../../answer';
import { Chooser } from '../../selector-generator/choose-selector';
import { byRoleAndName, namedPartOf, tellingRoleOf } from '../../selector-generator/finders';
import { REGIONS } from '../../selector-generator/places';
import { beginsHand, CLICKABLES, CONTROLS, ITEMS } from '../../selector-generator/clickable';
import { whileUnchanging } from '../../dom/unchanging';
import { NeedsPropertyReader } from '../../dom/properties';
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
import { locateOne } from '../../selectors/locate';
import { findShowing } from '../../selectors/text';
import { defineTool } from '../tool';
import { stateOf } from './state';

const MOST_LINES = 300;
const KEPT_OF_A_LIST = 10;
/** Like siblings are cut only when there are more than this. Plain ones may be the fields of a form. */
const [LONGEST_LIST, LONGEST_RUN] = [20, 60];
const FIELD = { by: 'field', pattern: '' } as const;

/** `frame` is the place of a frame's window among those that are handed over. */
export type PageEntry = Omit<OutlineEntry, 'locator'> & { steps?: LocatorStep[]; frame?: number };

type Line =
  { element: Element; depth: number; isField?: boolean } | { more: number; depth: number };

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
class Survey {
  readonly lines: Line[] = [];
  /** How many things have been met, usable or not. */
  private met = 0;
  /** Of the drop-downs that are listed. Their parts are not. */
  private readonly displayBoxes: Element[] = [];

  constructor(private readonly chooser: Chooser) {}

  visit(element: Element, depth: number): void {
    if (this.chooser.searchIndex.isCandidate(FIELD, element) && !isCustomButton(element))
      return this.visitField(element, depth);
    if (!isRendered(element) && getComputedStyle(element).display === 'none') return;
    const role = tellingRoleOf(element) ?? '';
    if (matches(element, `${CLICKABLES}, iframe`)) return void this.add(element, depth);
    const isHeading = role === 'heading' && textOf(element) !== '';
    if (isHeading || role === 'treeitem') {
      const isAdded = this.add(element, depth);
      return this.visitChildren(element, depth + (isAdded ? 1 : 0));
    }
    const needsName =
      /^(group|radiogroup|list|region)$/.test(role) ||
      (role === 'form' && !!closestTo(element, ITEMS));
    if (needsName ? byRoleAndName(element).length > 0 : REGIONS.test(role))
      return this.visitRegion(element, role, depth);
    const before = this.met;
    this.visitChildren(element, depth);
    const isLabel = element instanceof HTMLLabelElement && !!element.control;
    if (this.met > before || isLabel || matches(element, 'html, body')) return;
    if (matches(element, '[onclick], [draggable=true]') || beginsHand(element)) {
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
    if (isList || (!isAdded && !matches(field, 'select')))
      this.visitChildren(field, depth + (isAdded ? 1 : 0));
  }

  private visitRegion(region: Element, role: string, depth: number): void {
    const at = this.lines.push({ element: region, depth }) - 1;
    this.visitChildren(region, depth + 1);
    if (this.lines.length > at + 1) return;
    const speaks = /alert|status|dialog/.test(role) && textOf(region) !== '';
    if (!speaks || !this.chooser.isUsable(region)) this.lines.pop();
  }

  private visitChildren(parent: Element, depth: number): void {
    const children = drawnChildrenOf(parent).filter(isElement);
    const kinds = children.length > LONGEST_LIST ? children.map(likenessOf) : [];
    const runs = new Map<
      string,
      { size: number; met: number; cut?: Line & { more: number }; isListed?: boolean }
    >();
    for (const kind of kinds) runs.set(kind, { size: (runs.get(kind)?.size ?? 0) + 1, met: 0 });
    for (const [index, child] of children.entries()) {
      const run = runs.get(kinds[index] ?? '');
      const isLong = run && run.size > (kinds[index] === 'item' ? LONGEST_LIST : LONGEST_RUN);
      if (isLong && run.met >= KEPT_OF_A_LIST) {
        if (!run.isListed || !isRendered(child)) continue;
        if (!run.cut) this.lines.push((run.cut = { more: 0, depth }));
        run.cut.more++;
        continue;
      }
      const [met, listed] = [this.met, this.lines.length];
      this.visit(child, depth);
      // Rows that a filter has hidden do not use up the ones that are kept.
      if (run && this.met > met && isVisible(child)) run.met++;
      if (run && this.lines.length > listed) run.isListed = true;
    }
  }
}

function outline(
  { steps }: { steps: LocatorStep[] },
  keepRemote: (window: Window) => number,
): PageEntry[] | 'needs property reader' {
  const root = steps.length > 0 ? locateOne(steps) : document.body;
  if (!root || isNotYet(root)) return [];
  const chooser = new Chooser();
  const survey = new Survey(chooser);
  survey.visit(root, 0);
  const more = survey.lines.length - MOST_LINES;
  const lines = [...survey.lines.slice(0, MOST_LINES), ...(more > 0 ? [{ more, depth: 0 }] : [])];
  try {
    return lines.map((line) => {
      if ('more' in line) return line;
      const { element, depth, isField = false } = line;
      const window = element instanceof HTMLIFrameElement && element.contentWindow;
      return {
        depth,
        steps: chooser.choose(element, !!window),
        ...stateOf(element, isField),
        ...(window && { frame: keepRemote(window) }),
      };
    });
  } catch (error) {
    if (error instanceof NeedsPropertyReader) return 'needs property reader';
    throw error;
  }
}

export const tool = defineTool('outline', {
  outline: (...given: Parameters<typeof outline>) => whileUnchanging(() => outline(...given)),
});
