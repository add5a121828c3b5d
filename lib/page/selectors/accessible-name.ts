// The name of an element, as accname and HTML-AAM give it. The libraries that compute names either cannot
// see into shadow roots, or are many times the size of this whole bundle.
import { normalizeSpace } from '../../base/text/normalize-space';
import {
  attributeOf,
  drawnChildrenOf,
  drawnMatchesIn,
  firstChildOf,
  isElement,
  matches,
  nextSiblingOf,
  nodeTypeOf,
  referencesOf,
  shadowOf,
  tagOf,
  textContentOf,
} from '../dom/tree';
import { captionOf } from '../seeing/text';
import { isRendered } from '../seeing/visible';
import { generatedTextOf } from './generated-text';
import { labellersOf, roleOf } from './role-of';

/** Whether the element's name can only be its own text, which saves computing it. */
export function isPlainlyNamed(element: Element): boolean {
  const child = firstChildOf(element);
  return (
    child !== null &&
    nodeTypeOf(child) === 3 &&
    nextSiblingOf(child) === null &&
    shadowOf(element) === null &&
    !hasAriaName(element) &&
    attributeOf(element, 'title') === null
  );
}

export const hasAriaName = (element: Element): boolean =>
  attributeOf(element, 'aria-label') !== null || attributeOf(element, 'aria-labelledby') !== null;

const setOf = (words: string): Set<string | undefined> => new Set(words.split(/\s+/));

export const NAMED_BY_CONTENT =
  setOf(`button cell checkbox columnheader gridcell heading link menuitem
  menuitemcheckbox menuitemradio option radio row rowheader switch tab term tooltip treeitem
  doc-backlink doc-biblioref doc-glossref doc-noteref doc-subtitle`);

/** Browsers leave these out of the name of what holds them, as a submenu is no part of its item's name. */
const SELF_CONTAINED = setOf(
  `alertdialog dialog grid menu menubar tablist tabpanel toolbar tree treegrid`,
);

const RANGES = setOf('meter progressbar scrollbar slider spinbutton');

/** The child that names each of these. */
const CAPTIONS: Record<string, string | undefined> = {
  fieldset: 'legend',
  table: 'caption',
  svg: 'title',
};

interface Walk {
  /** The element whose name this is. */
  named: Element;
  visited: Set<Element>;
  followsLabelledBy: boolean;
  includesHidden: boolean;
}

const isBlank = (text: string | null | undefined): text is '' | null | undefined => !text?.trim();

const isHidden = (element: Element): boolean =>
  attributeOf(element, 'aria-hidden') === 'true' ||
  (!isRendered(element) && getComputedStyle(element).display !== 'contents');

/** A label that is hidden still names its control, with all that is in it. */
const textOfLabels = (labels: readonly Element[], walk: Walk): string =>
  labels
    .map((label) => {
      const includesHidden = walk.includesHidden || isHidden(label);
      return textFor(label, { ...walk, includesHidden }, true);
    })
    .join(' ');

/** A control inside another's label stands for its value. */
function embeddedValueOf(
  control: Element,
  role: string | undefined,
  walk: Walk,
): string | undefined {
  const { value } = control as Partial<HTMLInputElement>;
  if (RANGES.has(role))
    return (
      attributeOf(control, 'aria-valuetext') ??
      attributeOf(control, 'aria-valuenow') ??
      String(value ?? '')
    );
  if (control instanceof HTMLSelectElement)
    return Array.from(control.selectedOptions, ({ label }) => label).join(' ');
  if (role !== 'textbox' && role !== 'searchbox' && role !== 'combobox' && role !== 'listbox')
    return undefined;
  if (matches(control, 'input, textarea'))
    return matches(control, '[type=password i]') ? '' : value;
  const chosen = drawnMatchesIn(control, '[role~=option][aria-selected=true]');
  return role === 'listbox' || chosen.length > 0
    ? textOfLabels(chosen, walk)
    : contentOf(control, walk);
}

/** What HTML itself names an element by. */
function nativeNameOf(element: Element, walk: Walk): string | null | undefined {
  const tag = tagOf(element);
  if (tag === 'img' || tag === 'area') return attributeOf(element, 'alt');
  if (tag === 'option' || tag === 'optgroup') return attributeOf(element, 'label');
  const caption = drawnChildrenOf(element, tag).find(
    (child) => CAPTIONS[tag] && isElement(child) && tagOf(child) === CAPTIONS[tag],
  ) as Element | undefined;
  if (caption) return tag === 'svg' ? textContentOf(caption) : textFor(caption, walk, true);
  const { labels } = element as Partial<HTMLInputElement>;
  const isLabelled = tag !== 'form' && labels instanceof NodeList;
  const labelled = isLabelled ? textOfLabels(Array.from(labels), walk) : '';
  if (!isBlank(labelled) || tag !== 'input') return labelled;
  if (!matches(element, '[type=image i]')) return captionOf(element);
  return (
    ['alt', 'value', 'title'].map((name) => attributeOf(element, name)).find(Boolean) ?? 'Submit'
  );
}

function contentOf(element: Element, walk: Walk): string {
  const showsOwnText = walk.includesHidden || getComputedStyle(element).visibility === 'visible';
  const isShut = matches(element, 'details:not([open])') && !walk.includesHidden;
  const parts = [...drawnChildrenOf(element), ...referencesOf(element, 'aria-owns')].map(
    (child) => {
      if (!isElement(child))
        return child instanceof Text && showsOwnText && !isShut ? child.data : '';
      if (matches(child, 'script, style, template, noscript, desc, defs')) return '';
      if (tagOf(child) === 'br') return ' ';
      const { display } = getComputedStyle(child);
      const isLeftOut =
        display === 'none' ||
        attributeOf(child, 'aria-hidden') === 'true' ||
        (isShut && tagOf(child) !== 'summary');
      if (isLeftOut && !walk.includesHidden) return '';
      const text = textFor(child, walk);
      const runsOn =
        /^(inline|contents)$/.test(display) && !matches(child, 'img, svg, [aria-label]');
      return runsOn ? text : ` ${text} `;
    },
  );
  return showsOwnText
    ? generatedTextOf(element, '::before') + parts.join('') + generatedTextOf(element, '::after')
    : parts.join('');
}

function textFor(element: Element, walk: Walk, isLabel = false): string {
  if (walk.visited.has(element)) return '';
  walk.visited.add(element);
  if (!walk.includesHidden && !isLabel && getComputedStyle(element).visibility !== 'visible')
    return contentOf(element, walk);
  if (!walk.followsLabelledBy) {
    // An element may be among its own labels.
    const inner = { ...walk, visited: new Set<Element>(), followsLabelledBy: true };
    const labelled = textOfLabels(labellersOf(element), inner);
    if (!isBlank(labelled)) return labelled;
  }
  const role = roleOf(element);
  const isNamed = element === walk.named;
  const value = isNamed ? undefined : embeddedValueOf(element, role, walk);
  if (!isBlank(value)) return value;
  const given = attributeOf(element, 'aria-label');
  if (!isBlank(given)) return given;
  const native = role === 'none' ? undefined : nativeNameOf(element, walk);
  if (!isBlank(native)) return native;
  const isApart =
    SELF_CONTAINED.has(role) || (role === 'group' && attributeOf(element, 'role') !== null);
  const isByContent =
    isLabel || (isNamed ? NAMED_BY_CONTENT.has(role) : walk.followsLabelledBy || !isApart);
  const content = isByContent && value === undefined ? contentOf(element, walk) : '';
  if (!isBlank(content) || role === 'none') return content;
  const hints = ['title', 'placeholder', 'aria-placeholder'].map((name) =>
    attributeOf(element, name),
  );
  return hints.find((hint) => !isBlank(hint)) ?? content;
}

/** A hidden element has no name by the rules. Here it has the one it would have, so that it can be reported as hidden. */
export const accessibleNameOf = (named: Element): string =>
  normalizeSpace(
    textFor(named, {
      named,
      visited: new Set(),
      followsLabelledBy: false,
      includesHidden: !isRendered(named) && getComputedStyle(named).display !== 'contents',
    }),
  );
