import { normalizeSpace } from '../../base/text/normalize-space';
import {
  attributeOf,
  closestTo,
  drawnChildrenOf,
  drawnDescendantsOf,
  drawnParentOf,
  isElement,
  matches,
  nodeTypeOf,
  tagOf,
} from '../dom/tree';
import { remembering } from '../dom/unchanging';
import { contentBoxesOf, skipsContent } from './boxes';
import { isCollapsed, isReadAloudOnly, isRendered, isVisible } from './visible';

// Two code points that Unicode keeps out of text mark where boxes meet.
/** Between blocks, cells and lines. */
const PARTED = '\ufdd0';
/** Between boxes whose letters touch, as when each letter of a word is animated. */
const TOUCHING = '\ufdd1';
const MARKS = /[\ufdd0\ufdd1]/g;

const NOT_CONTENT = new Set(['script', 'style', 'template', 'head']);
/** Their children are a fallback, which is not drawn. */
const REPLACED = new Set(['iframe', 'canvas', 'video', 'audio', 'progress', 'meter']);
const IN_A_LINE = /^(a|abbr|b|bdi|code|em|i|label|mark|s|small|span|strong|sub|sup|time|u)$/;

/** An element's text as its source spells it, and as `text-transform` does. */
interface Spelling {
  source: string;
  drawn: string;
  /** Set where some of it is for screen readers alone. */
  hasUnseen?: boolean;
}

const BLANK: Spelling = { source: '', drawn: '' };

function isContent(tag: string): boolean {
  if (tag === 'noscript') return !matchMedia('(scripting: enabled)').matches;
  return !NOT_CONTENT.has(tag);
}

/**
 * All of an element's text, hidden or not, at no cost in styles. `visit` sees each element below it
 * with its own text, children first, so one pass serves a search of the whole page.
 */
export function rawTextOf(
  element: Element,
  visit?: (element: Element, text: string) => void,
  tag = tagOf(element),
): string {
  let text = tag === 'br' ? '\n' : '';
  for (const child of drawnChildrenOf(element, tag)) {
    const type = nodeTypeOf(child);
    if (type === 3 || type === 4) text += (child as Text).data;
    if (type !== 1) continue;
    const childTag = tagOf(child);
    if (!isContent(childTag)) continue;
    const childText = rawTextOf(child as Element, visit, childTag);
    visit?.(child as Element, childText);
    text += childText;
  }
  return text;
}

export function transformed(
  text: string,
  transform: string,
  owner: Element,
  before: string,
): string {
  if (transform === 'none') return text;
  const given = attributeOf(closestTo(owner, '[lang]') ?? owner, 'lang') ?? '';
  // Only these languages have rules of their own for case.
  const language = /^(tr|az|lt|el)\b/i.exec(given)?.[0] ?? 'en';
  if (transform === 'uppercase') return text.toLocaleUpperCase(language);
  if (transform === 'lowercase') return text.toLocaleLowerCase(language);
  if (transform !== 'capitalize') return text;
  const lead = before.slice(-1);
  return (lead + text)
    .replace(/(?<![\p{L}\p{M}\p{N}'’_])\p{L}/gu, (letter) => letter.toLocaleUpperCase(language))
    .slice(lead.length);
}

export const CAPTIONED_INPUTS = 'input:is([type=submit], [type=button], [type=reset])';

/** The words on an `<input>` that is a button. Without a value, it has the browser's own. */
export function captionOf(element: Element): string | undefined {
  if (!(element instanceof HTMLInputElement) || !matches(element, CAPTIONED_INPUTS))
    return undefined;
  return attributeOf(element, 'value') ?? { submit: 'Submit', reset: 'Reset' }[element.type];
}

function touches(left: Node | undefined, right: Node): boolean {
  const [a, b] = [left && contentBoxesOf(left).at(-1), contentBoxesOf(right)[0]];
  if (!a || !b || a.bottom <= b.top || b.bottom <= a.top) return false;
  return Math.min(Math.abs(b.left - a.right), Math.abs(a.left - b.right)) < 2;
}

/** A box stands in a line with others, so only the layout can say whether it parts words. */
function flowOf(element: Element, { display }: CSSStyleDeclaration): 'inline' | 'box' | 'block' {
  const tag = tagOf(element);
  if (tag === 'br' || (element instanceof SVGElement && tag === 'text')) return 'block';
  if (/^(inline|contents|ruby.*)$/.test(display)) return 'inline';
  const isBox = display.startsWith('inline') || (IN_A_LINE.test(tag) && display !== 'table-cell');
  return isBox ? 'box' : 'block';
}

/** Whether an element keeps its own text from view, though a descendant may show through. */
const conceals = (element: Element, style: CSSStyleDeclaration): boolean =>
  style.visibility !== 'visible' ||
  isCollapsed(element, style) ||
  ((style.fontSize === '0px' || style.transform !== 'none' || style.scale !== 'none') &&
    !isVisible(element));

/** Reads text as it is shown. It remembers, so it is good for one look at the page. */
export class TextReader {
  private readonly known = new Map<Element, Spelling>();
  private sighted: TextReader | undefined;

  constructor(private readonly options: { withCaptions?: boolean; onlySeen?: boolean } = {}) {}

  /** The ways in which a person could spell its text. A hidden element has the text it would show. */
  spellingsOf(element: Element): string[] {
    const whole = this.read(element);
    if (!whole.hasUnseen) return this.spell(whole);
    this.sighted ??= new TextReader({ ...this.options, onlySeen: true });
    const seen = this.sighted.spellingsOf(element).filter((text) => text.trim() !== '');
    return [...this.spell(whole), ...seen];
  }

  /** The same for what is visible in a hidden element, as under `visibility: hidden`. */
  showingThrough(element: Element): string[] {
    return this.spell(this.readVisibleIn(element));
  }

  private spell({ source, drawn }: Spelling): string[] {
    const both = drawn === source ? [source] : [source, drawn];
    return both.flatMap((text) => {
      const parted = text.replace(MARKS, ' ');
      return text.includes(TOUCHING)
        ? [text.replaceAll(TOUCHING, '').replace(MARKS, ' '), parted]
        : [parted];
    });
  }

  /** The same with nothing between blocks, as `textContent` has it. Fit only to be matched whole. */
  runTogether(element: Element): string {
    return this.read(element).source.replace(MARKS, '');
  }

  private read(element: Element): Spelling {
    const spelling = this.known.get(element) ?? this.compose(element);
    this.known.set(element, spelling);
    return spelling;
  }

  private compose(element: Element): Spelling {
    const tag = tagOf(element);
    if (tag === 'br') return { source: '\n', drawn: '\n' };
    if (REPLACED.has(tag)) return BLANK;
    const style = getComputedStyle(element);
    const caption = this.options.withCaptions && captionOf(element);
    if (caption)
      return { source: caption, drawn: transformed(caption, style.textTransform, element, '') };
    const isShut = tag === 'details' && attributeOf(element, 'open') === null;
    let [source, drawn, hasUnseen] = ['', '', false];
    let previous: { node: Node; flow: string } | undefined;
    for (const child of drawnChildrenOf(element, tag)) {
      if (isShut && !(isElement(child) && tagOf(child) === 'summary')) continue;
      let part: Spelling;
      let flow = 'inline';
      if (isElement(child)) {
        const childStyle = getComputedStyle(child);
        if (childStyle.display === 'none' || !isContent(tagOf(child))) continue;
        part = this.contribution(child, childStyle, style);
        const isUnseen = part.source !== '' && isReadAloudOnly(child, childStyle);
        if (isUnseen && this.options.onlySeen) continue;
        hasUnseen ||= isUnseen || !!part.hasUnseen;
        flow = flowOf(child, childStyle);
        // It was read by itself, and so as the start of a word.
        if (
          childStyle.textTransform === 'capitalize' &&
          flow === 'inline' &&
          /\p{L}$/u.test(source)
        )
          part = { ...part, drawn: part.source.charAt(0) + part.drawn.slice(1) };
        if (part.source === '' && flow !== 'block') continue;
      } else if (child instanceof Text) {
        const { data } = child;
        part = { source: data, drawn: transformed(data, style.textTransform, element, drawn) };
      } else continue;
      const meetsBox = flow === 'box' || previous?.flow === 'box';
      const isJoined = meetsBox && /\S\S/.test(source.slice(-1) + part.source.charAt(0));
      const lead = flow === 'block' || meetsBox ? PARTED : '';
      const joint =
        flow !== 'block' && isJoined && touches(previous?.node, child) ? TOUCHING : lead;
      const tail = flow === 'block' ? PARTED : '';
      source += joint + part.source + tail;
      drawn += joint + part.drawn + tail;
      previous = { node: child, flow };
    }
    return { source, drawn, hasUnseen };
  }

  private contribution(
    child: Element,
    style: CSSStyleDeclaration,
    parentStyle: CSSStyleDeclaration,
  ): Spelling {
    if (skipsContent(style)) return BLANK;
    if (child instanceof SVGElement && /^(title|desc|defs|metadata|symbol)$/.test(tagOf(child)))
      return BLANK;
    // In a hidden parent everything seems concealed, and an option has no box of its own.
    const isExempt = (): boolean =>
      parentStyle.visibility !== 'visible' ||
      matches(child, 'option, optgroup') ||
      (style.visibility === 'visible' && !isRendered(child));
    return !conceals(child, style) || isExempt() ? this.read(child) : this.readVisibleIn(child);
  }

  private readVisibleIn(element: Element): Spelling {
    const showing = drawnDescendantsOf(element).filter(isVisible);
    const parts = showing
      .filter((inner) => !showing.includes(drawnParentOf(inner) as Element))
      .map((inner) => this.read(inner));
    return {
      source: parts.map(({ source }) => source).join(PARTED),
      drawn: parts.map(({ drawn }) => drawn).join(PARTED),
    };
  }
}

export const hasWords = (text: string): boolean => /[\p{L}\p{N}]/u.test(text);

const readerFor = remembering((_: Document) => new TextReader());

/** A new reader, except within `whileUnchanging`, where all looks share one. */
export const textReader = (): TextReader => readerFor(document);

export const spellingsOf = remembering((element: Element): string[] =>
  textReader().spellingsOf(element),
);

/** The text that an element shows, on one line. */
export const textOf = (element: Element): string => normalizeSpace(spellingsOf(element)[0] ?? '');
