// Many pages tie a label to its field badly, or not at all. This finds the words that a person would read as one.
import { normalizeSpace } from '../../base/text/normalize-space';
import { selectDeep } from '../dom/deep-search';
import {
  attributeOf,
  drawnChildrenOf,
  drawnMatchesIn,
  drawnParentOf,
  encloses,
  isElement,
  lineageOf,
  matches,
} from '../dom/tree';
import { contentBoxesOf, extentOf } from '../seeing/boxes';
import { FIELDS, fieldsIn, labelledBy } from '../seeing/controls';
import { BEYOND_A_FIELD, standInOf } from '../seeing/stand-in';
import { hasWords, textOf } from '../seeing/text';
import { isShown } from '../seeing/usable';
import { isVisible } from '../seeing/visible';

const TOGGLES =
  'input:is([type=checkbox i], [type=radio i]), [role~=checkbox], [role~=radio], [role~=switch]';
const ACTIONS = 'a[href], button, [role~=button], input:is([type=submit], [type=button])';
const WHOLE_ROWS = `:is(${BEYOND_A_FIELD}, tr, li):not(td, th)`;
const MOST_WRAPPERS = 6;
const NEAREST_NODES = 8;
/** Words that are no `<label>` must be this near to the field, above or below it, in pixels. */
const WIDEST_GAP = 40;

/** A child of a row that a person notices: one that holds a field, or some words. */
interface Piece {
  node: Element | Text;
  holdsField: boolean;
}

function isPartOf(part: Element, field: Element): boolean {
  const standIn = standInOf(field);
  return encloses(field, part) || (!!standIn && encloses(standIn, part));
}

/** Whether a person sees a field in a box, besides `own` and what is drawn for it. */
const holdsOtherField = (box: Element, own: Element): boolean =>
  (matches(box, FIELDS) ? [box] : selectDeep(box, FIELDS)).some(
    (other) => isShown(other) && !isPartOf(other, own) && !isPartOf(own, other),
  );

/** The boxes around a field that hold no other, from the field itself outwards. */
export function wrappersOf(field: Element): Element[] {
  const wrappers = [field];
  for (const ancestor of lineageOf(field).slice(1, MOST_WRAPPERS)) {
    if (matches(ancestor, WHOLE_ROWS) || holdsOtherField(ancestor, field)) break;
    wrappers.push(ancestor);
  }
  return wrappers;
}

/** Of a long row, only its ends and the part around `box` matter. */
function piecesOf(row: Element, box: Element, field: Element): Piece[] {
  const standIn = standInOf(field);
  const children = drawnChildrenOf(row);
  const marks = [0, children.indexOf(box), children.length - 1];
  return children.flatMap((node, at): Piece[] => {
    if (marks.every((mark) => Math.abs(at - mark) > NEAREST_NODES)) return [];
    if (node === box) return [{ node: box, holdsField: true }];
    if (!isElement(node))
      return node instanceof Text && hasWords(node.data) ? [{ node, holdsField: false }] : [];
    if (node === standIn || !isVisible(node)) return [];
    if (holdsOtherField(node, field)) return [{ node, holdsField: true }];
    return !matches(node, ACTIONS) && hasWords(textOf(node)) ? [{ node, holdsField: false }] : [];
  });
}

const labelIn = (node: Element | Text): Element | undefined =>
  isElement(node)
    ? [node, ...drawnMatchesIn(node, 'label')].find(
        (part) => matches(part, 'label, legend') && isVisible(part),
      )
    : undefined;

/** Whether a label is tied to another field, shown or not. Where that has several labels, a tie may be a slip. */
function belongsElsewhere(label: Element, field: Element): boolean {
  const control = label instanceof HTMLLabelElement ? labelledBy(label) : undefined;
  if (!control || !matches(control, FIELDS)) return false;
  return !isPartOf(field, control) && ((control as HTMLInputElement).labels?.length ?? 0) < 2;
}

function isNear(node: Element | Text, field: Element): boolean {
  const words = isElement(node) ? extentOf(node) : contentBoxesOf(node).at(-1);
  const box = extentOf(standInOf(field) ?? field);
  return !!words && Math.max(box.top - words.bottom, words.top - box.bottom) < WIDEST_GAP;
}

/** The label among the words on one side of a field, which are given from the nearest on. */
function labelAmong(
  side: Piece[],
  field: Element,
  mustBeLabel: boolean,
): Element | Text | undefined {
  const end = side.findIndex(({ holdsField }) => holdsField);
  const words = side.slice(0, end < 0 ? undefined : end).map(({ node }) => node);
  // A hint may stand between a label and its field.
  const label = words.slice(0, 2).map(labelIn).find(Boolean);
  if (label) return belongsElsewhere(label, field) ? undefined : label;
  const [nearest] = words;
  return nearest && !mustBeLabel && isNear(nearest, field) ? nearest : undefined;
}

/** A field with no words of its own, such as the second of "From … to", which shares the label before it. */
function isBare({ node, holdsField }: Piece): boolean {
  if (!holdsField || !isElement(node) || labelIn(node)) return false;
  const [field] = matches(node, FIELDS) ? [node] : fieldsIn(node);
  return (
    !!field &&
    !matches(field, TOGGLES) &&
    !(field as HTMLInputElement).labels?.length &&
    ['aria-label', 'aria-labelledby'].every((name) => attributeOf(field, name) === null) &&
    normalizeSpace(textOf(node).replace(textOf(field), '')) === ''
  );
}

/** The element or the text that stands beside a field as its label, and beside no other field. */
export function labelBeside(field: Element): Element | Text | undefined {
  const isToggle = matches(field, TOGGLES);
  for (const box of wrappersOf(field)) {
    const row = drawnParentOf(box);
    const pieces = row ? piecesOf(row, box, field) : [];
    if (pieces.every(({ node }) => node === box)) continue;
    const at = pieces.findIndex(({ node }) => node === box);
    const [before, after] = [pieces.slice(0, at).reverse(), pieces.slice(at + 1)];
    // A row that ends in words has its labels after its checkboxes, and after other fields if it begins with one.
    const follows = !pieces.at(-1)?.holdsField && (isToggle || !!pieces[0]?.holdsField);
    if (!follows && !isToggle && after[0] && isBare(after[0])) return undefined;
    const label = labelAmong(follows ? after : before, field, follows && !isToggle);
    // Words after a field, such as a unit, leave room for a label further out.
    if (label || before.length > 0) return label;
  }
  return undefined;
}

/** The field that a label stands beside, whatever it is tied to. */
export function fieldBeside(label: Element): Element | undefined {
  for (const row of lineageOf(label).slice(1, 3)) {
    const fields = fieldsIn(row).filter(isShown);
    if (fields.length > 0) return fields.find((field) => labelBeside(field) === label);
  }
  return undefined;
}
