import type { Finder, LocatorStep } from '../../bridge/locator';
import { descendantsOf, shadowRootsIn } from '../dom/deep-search';
import { isElement, parentOf, rootOf, textContentOf, type Scope } from '../dom/tree';
import { readingTest, showsText } from '../seeing/pattern';
import { rawTextOf } from '../seeing/text';
import { isPlainlyNamed } from '../selectors/accessible-name';
import { findByCss } from '../selectors/css';
import { labelsByControl } from '../selectors/field';
import type { Kind } from '../selectors/kind';
import { kindOf } from '../selectors/locate';
import { isExposed } from '../selectors/role';
import { findShowing } from '../selectors/text';
import { nameTextOf, textsIn } from './name-text';

/** Up to this many elements, a search for text is made in full. */
const SMALL_PAGE = 2000;

const kindKey = (finder: Finder): string =>
  finder.by === 'role' ? `role ${finder.role}` : finder.by;

const squeezed = (text: string): string => text.replace(/\s+/g, '').toUpperCase();

function occursInOrder(wanted: string, text: string): boolean {
  for (let index = 0, at = 0; index < wanted.length; index++)
    if ((at = text.indexOf(wanted.charAt(index), at) + 1) === 0) return false;
  return true;
}

/** The elements that a `find` can start from to reach this one, innermost first. Slots do not count. */
export function holdersOf(element: Element): Element[] {
  const holders: Element[] = [];
  for (let node = parentOf(element); node; node = parentOf(node)) {
    if (node instanceof ShadowRoot) node = node.host;
    if (isElement(node)) holders.push(node);
  }
  return holders;
}

/**
 * Answers many searches of a page that does not change meanwhile, with the meanings of `locate`.
 * It lists each kind once, and reads the names of only those elements whose text could fit.
 */
export class SearchIndex {
  private readonly memory = new Map<string, Map<unknown, unknown>>();

  /** Gives what `make` gave for this key before, if it has been run. */
  remember<T>(topic: string, key: unknown, make: () => T): T {
    let known = this.memory.get(topic);
    if (!known) this.memory.set(topic, (known = new Map()));
    if (!known.has(key)) known.set(key, make());
    return known.get(key) as T;
  }

  /** All that a selector of this kind could find. */
  candidates(finder: Finder): Element[] {
    return this.remember('kind', kindKey(finder), () =>
      (kindOf(finder) as Kind).candidates(document),
    );
  }

  isCandidate(finder: Finder, element: Element): boolean {
    return this.remember('set', finder.by, () => new Set(this.candidates(finder))).has(element);
  }

  namesOf(finder: Finder, element: Element): string[] {
    const kind = kindKey(finder);
    const namer = this.remember('namer', kind, () => (kindOf(finder) as Kind).namer(() => true));
    return this.remember(kind, element, () => namer(element));
  }

  /** The matches of `find`, `filter` and `has` steps, in page order, each worked out when it is asked for. */
  *matches(steps: LocatorStep[]): Generator<Element> {
    // Namesakes, such as a hundred headings called Examples, each try the same steps.
    const { known, rest } = this.remember('matches', JSON.stringify(steps), () => ({
      known: [] as Element[],
      rest: this.search(steps),
    }));
    for (let index = 0; ; index++) {
      const element = known[index] ?? rest.next().value;
      if (!element) return;
      yield (known[index] = element);
    }
  }

  private *search(steps: LocatorStep[]): Generator<Element, undefined> {
    const last = steps.at(-1) as LocatorStep;
    const before = steps.slice(0, -1);
    if (last.kind === 'find') return void (yield* this.found(last.finder, before));
    const [inner] = last.kind === 'has' ? last.steps : [];
    const pattern = last.kind === 'filter' ? last.pattern : inner?.kind === 'find' && inner.finder;
    const text = typeof pattern === 'string' ? pattern : (pattern as { pattern: string }).pattern;
    const wanted = squeezed(text);
    for (const element of this.matches(before)) {
      if (!this.rawText(element).includes(wanted)) continue;
      if (inner && !this.hasShadows && !this.couldHoldWhole(element, wanted)) continue;
      if (inner ? this.holdsWhole(element, text) : showsText(element, text, true)) yield element;
    }
  }

  /** In a large holder, a look beside the likely places spares a search of it all. */
  private holdsWhole(holder: Element, text: string): boolean {
    const likely = this.isSmallPage ? [] : this.showing(text).map((one) => one.parentElement);
    return [...likely.filter((scope) => holder.contains(scope)).slice(0, 3), holder].some(
      (scope) => !!scope && findShowing(scope, text).length > 0,
    );
  }

  private get isSmallPage(): boolean {
    return this.remember(
      'small',
      document,
      () => document.getElementsByTagName('*').length <= SMALL_PAGE,
    );
  }

  private *found(finder: Finder, places: LocatorStep[]): Generator<Element> {
    const key =
      'expression' in finder || finder.by === 'text' ? JSON.stringify(finder) : kindKey(finder);
    const possible = this.remember('possible', key, () => new Set(this.possible(finder)));
    const pattern = 'pattern' in finder && finder.by !== 'text' ? finder.pattern : undefined;
    const test = pattern === undefined ? undefined : readingTest(pattern);
    const wanted = typeof pattern === 'string' && squeezed(pattern);
    const seen = new Set<Element>();
    for (const place of places.length > 0 ? this.matches(places) : [undefined]) {
      for (const element of place ? this.inside(place) : possible) {
        if (place && (!possible.has(element) || seen.has(element))) continue;
        if (wanted && !this.couldBeCalled(finder, element, wanted)) continue;
        if (test && !this.namesOf(finder, element).some(test)) continue;
        if (finder.by === 'role' && !this.remember('exposed', element, () => isExposed(element)))
          continue;
        seen.add(element);
        yield element;
      }
    }
  }

  private inside(place: Scope): Element[] {
    return this.remember('inside', place, () => descendantsOf(place));
  }

  private possible(finder: Finder): Element[] {
    if ('expression' in finder) return findByCss(document, finder.expression);
    if (finder.by === 'text') return this.showing(finder.pattern as string);
    return this.candidates(finder);
  }

  private couldBeCalled(finder: Finder, element: Element, wanted: string): boolean {
    const [nameText, isWhole] = this.remember(`nameText ${finder.by}`, element, () =>
      /^(button|link)$/.test(finder.by) && isPlainlyNamed(element)
        ? [squeezed(textContentOf(element)), true]
        : [this.nameText(element, finder.by === 'field'), false],
    );
    // With no name text, a name may still come from a stylesheet.
    return isWhole ? nameText === wanted : !nameText || occursInOrder(wanted, nameText);
  }

  private showing(text: string): Element[] {
    if (this.isSmallPage) return findShowing(document, text);
    const byText = this.remember('texts', document, () => {
      const found = new Map<string, Element[]>();
      rawTextOf(document.documentElement, (element, raw) => {
        const key = raw.length < 400 ? squeezed(raw) : '';
        if (key && !found.get(key)?.push(element)) found.set(key, [element]);
      });
      return found;
    });
    const alike = byText.get(squeezed(text)) ?? [];
    const outer = new Set(alike.map(parentOf));
    return alike.filter((element) => !outer.has(element));
  }

  /** Whether some run of whole text nodes in it spells the text. */
  private couldHoldWhole(element: Element, wanted: string): boolean {
    const texts = this.remember('texts in', element, () => textsIn(element).map(squeezed));
    return texts.some((_, first) => {
      let run = '';
      for (let at = first; at < texts.length && wanted.startsWith(run) && run !== wanted; at++)
        run += texts[at];
      return run === wanted;
    });
  }

  private get hasShadows(): boolean {
    return this.remember('shadows', document, () => shadowRootsIn(document).length > 0);
  }

  private rawText(element: Element): string {
    return this.remember('raw', element, () =>
      squeezed(this.hasShadows ? rawTextOf(element) : textContentOf(element)),
    );
  }

  /** All the text that could go into an element's names. */
  private nameText(element: Element, isField: boolean): string {
    const root = isField && (this.hasShadows ? (rootOf(element) as Scope) : document);
    const labels = root && this.remember('labels', root, () => labelsByControl(root)).get(element);
    const own = [...(labels || []), element].map((one) => nameTextOf(one, this.hasShadows));
    return (
      squeezed(own.join('')) + (root instanceof ShadowRoot ? this.nameText(root.host, true) : '')
    );
  }
}
