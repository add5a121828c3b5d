// The role of an element, as HTML-AAM gives it.
import { ROLES } from '../../base/text/roles';
import {
  attributeOf,
  closestTo,
  drawnParentOf,
  lineageOf,
  matches,
  referencesOf,
  tagOf,
  textContentOf,
} from '../dom/tree';

const KNOWN_ROLES = new Set(ROLES);

const SYNONYMS = new Map([
  ['image', 'img'],
  ['presentation', 'none'],
  ['directory', 'list'],
]);

/** One name for each role that has two. */
export const usualNameOf = (role: string): string => SYNONYMS.get(role) ?? role;

/** The tags that can have each role by themselves. Where a tag is under several, `BY_CONTEXT` chooses. */
const TAGS = new Map(
  Object.entries({
    article: 'article',
    banner: 'header',
    blockquote: 'blockquote',
    button: 'button, summary, input',
    caption: 'caption',
    cell: 'td',
    checkbox: 'input',
    code: 'code',
    columnheader: 'th',
    combobox: 'input, select',
    complementary: 'aside',
    contentinfo: 'footer',
    definition: 'dd',
    deletion: 'del, s',
    dialog: 'dialog',
    document: 'html',
    emphasis: 'em',
    figure: 'figure',
    form: 'form',
    generic:
      'a, aside, b, bdi, bdo, body, data, div, i, pre, q, samp, section, small, span, u, li, td, th, tr',
    'graphics-document': 'svg',
    gridcell: 'td',
    group: 'address, details, fieldset, hgroup, optgroup',
    heading: 'h1, h2, h3, h4, h5, h6',
    img: 'img, svg',
    insertion: 'ins',
    link: 'a, area',
    list: 'menu, ol, ul',
    listbox: 'datalist, select',
    listitem: 'li',
    main: 'main',
    mark: 'mark',
    math: 'math',
    meter: 'meter',
    navigation: 'nav',
    none: 'img, li, tbody, td, tfoot, th, thead, tr',
    option: 'option',
    paragraph: 'p',
    progressbar: 'progress',
    radio: 'input',
    region: 'section',
    row: 'tr',
    rowgroup: 'tbody, tfoot, thead',
    rowheader: 'th',
    search: 'search',
    searchbox: 'input',
    sectionfooter: 'footer',
    sectionheader: 'header',
    separator: 'hr',
    slider: 'input',
    spinbutton: 'input',
    status: 'output',
    strong: 'strong',
    subscript: 'sub',
    superscript: 'sup',
    table: 'table',
    term: 'dfn, dt',
    textbox: 'input, textarea',
    time: 'time',
  }),
);

const BY_TAG = new Map(
  [...TAGS].flatMap(([role, tags]) => tags.split(', ').map((tag) => [tag, role])),
);

/** CSS for all that could have a role, which spares a look at every element. */
export const selectorFor = (role: string): string => [TAGS.get(role) ?? [], '[role]'].flat().join();

const BY_INPUT_TYPE = new Map(
  Object.entries({
    button: 'button file image reset submit',
    checkbox: 'checkbox',
    radio: 'radio',
    searchbox: 'search',
    slider: 'range',
    spinbutton: 'number',
    textbox: 'email password tel text url',
  }).flatMap(([role, types]) => types.split(' ').map((type) => [type, role])),
);

const SECTIONS = `article, aside, nav, section, [role~=article], [role~=complementary],
  [role~=navigation], [role~=region]`;

/** What cannot be made presentational: it takes the focus, or has one of ARIA's global attributes. */
const KEEPS_ITS_ROLE = `a[href], area[href], summary, [tabindex], [contenteditable],
  :is(button, input, select, textarea):enabled, [aria-label], [aria-labelledby], [aria-describedby],
  [aria-live], [aria-controls], [aria-owns], [aria-current]`;

/** The elements that name this one, by `aria-labelledby` or by the property that a script has set. */
export function labellersOf(element: Element): readonly Element[] {
  const ids = attributeOf(element, 'aria-labelledby');
  if (ids === null) return [];
  return ids ? referencesOf(element, 'aria-labelledby') : (element.ariaLabelledByElements ?? []);
}

const hasGivenName = (element: Element): boolean =>
  ['aria-label', 'title'].some((name) => attributeOf(element, name)?.trim()) ||
  labellersOf(element).length > 0;

const liesIn = (element: Element, selector: string): boolean =>
  lineageOf(element).some((ancestor) => ancestor !== element && matches(ancestor, selector));

const liesInSection = (element: Element): boolean =>
  liesIn(element, `${SECTIONS}, main, [role~=main]`);

function tableRoleAround(part: Element): string | undefined {
  const table = closestTo(part, 'table');
  return table && roleOf(table);
}

/** The parts of a table that is only there for layout have no roles. */
const inTable =
  (roleIn: (part: Element, isGrid: boolean) => string) =>
  (part: Element): string => {
    const table = tableRoleAround(part);
    return table === 'none' ? 'none' : roleIn(part, table === 'grid' || table === 'treegrid');
  };

function headerRoleOf(header: Element): string {
  const scope = attributeOf(header, 'scope')?.toLowerCase() ?? '';
  if (/^(row|col)/.test(scope)) return scope.startsWith('row') ? 'rowheader' : 'columnheader';
  const isData = (cell: Element | null): boolean =>
    !!cell && tagOf(cell) === 'td' && (cell.childElementCount > 0 || !!textContentOf(cell).trim());
  const hasDataBeside = Array.from(header.parentElement?.children ?? []).some(isData);
  return hasDataBeside && !matches(header, 'thead > tr > *') ? 'rowheader' : 'columnheader';
}

function inputRoleOf(input: HTMLInputElement): string | undefined {
  const role = BY_INPUT_TYPE.get(input.type);
  return input.list && (role === 'textbox' || role === 'searchbox') ? 'combobox' : role;
}

const linkIfItLeads = (element: Element): string =>
  matches(element, '[*|href]') ? 'link' : 'generic';

const BY_CONTEXT = new Map<string, (element: Element) => string | undefined>(
  Object.entries({
    a: linkIfItLeads,
    area: linkIfItLeads,
    aside: (aside: Element) =>
      liesIn(aside, SECTIONS) && !hasGivenName(aside) ? 'generic' : 'complementary',
    footer: (footer: Element) => (liesInSection(footer) ? 'sectionfooter' : 'contentinfo'),
    header: (header: Element) => (liesInSection(header) ? 'sectionheader' : 'banner'),
    img: (image: Element) =>
      attributeOf(image, 'alt') === '' && !hasGivenName(image) && !matches(image, KEEPS_ITS_ROLE)
        ? 'none'
        : 'img',
    input: (input: Element) => inputRoleOf(input as HTMLInputElement),
    li(item: Element) {
      const list = drawnParentOf(item);
      return list && matches(list, 'ul, ol, menu') && roleOf(list) === 'none' ? 'none' : 'listitem';
    },
    section: (section: Element) => (hasGivenName(section) ? 'region' : 'generic'),
    select: (list: Element) =>
      (list as HTMLSelectElement).multiple || (list as HTMLSelectElement).size > 1
        ? 'listbox'
        : 'combobox',
    // Chromium counts one with no name as an image too, which would put every icon among a page's pictures.
    svg: (drawing: Element) =>
      hasGivenName(drawing) || matches(drawing, ':has(> title)') ? 'img' : 'graphics-document',
    tbody: inTable(() => 'rowgroup'),
    td: inTable((_, isGrid) => (isGrid ? 'gridcell' : 'cell')),
    tfoot: inTable(() => 'rowgroup'),
    th: inTable(headerRoleOf),
    thead: inTable(() => 'rowgroup'),
    tr: inTable(() => 'row'),
  }),
);

export function roleOf(element: Element): string | undefined {
  const words = attributeOf(element, 'role')?.toLowerCase().split(/\s+/);
  const known = words?.find((word) => KNOWN_ROLES.has(word));
  const declared = known && usualNameOf(known);
  if (declared && !(declared === 'none' && matches(element, KEEPS_ITS_ROLE))) return declared;
  const tag = tagOf(element);
  const byContext = BY_CONTEXT.get(tag);
  return byContext ? byContext(element) : BY_TAG.get(tag);
}
