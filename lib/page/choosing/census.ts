import type { Finder, Step } from '../../bridge/locator';
import { descendantsOf } from '../dom/deep-search';
import {
  attributeOf,
  drawnChildrenOf,
  isElement,
  parentOf,
  referencesOf,
  rootOf,
  tagOf,
  type Scope,
} from '../dom/tree';
import { readingTest, showsText } from '../seeing/pattern';
import { rawTextOf } from '../seeing/text';
import { findByCss } from '../selectors/css';
import { labelsByControl } from '../selectors/field';
import type { Kind } from '../selectors/kind';
import { kindOf } from '../selectors/locate';
import { isExposed, roleOf } from '../selectors/role';
import { findShowing } from '../selectors/text';

const NAMING = /^(aria-(label|placeholder)|title|alt|placeholder|value|label|id|data-testid)$/;
/** Up to this many elements, a search for text is made in full. */
const SMALL_PAGE = 2000;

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
export class Census {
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
    if (finder.by === 'role') return this.byRole.get(finder.role) ?? [];
    return this.remember('kind', finder.by, () => (kindOf(finder) as Kind).candidates(document));
  }

  isCandidate(finder: Finder, element: Element): boolean {
    return this.remember('set', finder.by, () => new Set(this.candidates(finder))).has(element);
  }

  namesOf(finder: Finder, element: Element): string[] {
    const kind = finder.by === 'role' ? `role ${finder.role}` : finder.by;
    const namer = this.remember('namer', kind, () => (kindOf(finder) as Kind).namer(() => true));
    return this.remember(kind, element, () => namer(element));
  }

  /** The matches of `find`, `filter` and `has` steps, in page order, each worked out when it is asked for. */
  *matches(steps: Step[]): Generator<Element> {
    const last = steps.at(-1) as Step;
    const before = steps.slice(0, -1);
    if (last.kind === 'find') {
      const key = JSON.stringify(before);
      const all = (): Set<Element> => new Set(this.matches(before));
      yield* this.found(last.finder, before.length > 0 ? this.remember('in', key, all) : undefined);
      return;
    }
    const [inner] = last.kind === 'has' ? last.steps : [];
    const pattern = last.kind === 'filter' ? last.pattern : inner?.kind === 'find' && inner.finder;
    const text = typeof pattern === 'string' ? pattern : (pattern as { pattern: string }).pattern;
    const wanted = squeezed(text);
    const key = JSON.stringify(before);
    for (const element of this.remember('all', key, () => [...this.matches(before)])) {
      if (!this.remember('raw', element, () => squeezed(rawTextOf(element))).includes(wanted))
        continue;
      if (inner ? findShowing(element, text).length > 0 : showsText(element, text, true))
        yield element;
    }
  }

  private *found(finder: Finder, places: Set<Element> | undefined): Generator<Element> {
    const possible = this.remember('possible', JSON.stringify(finder), () => this.possible(finder));
    const pattern = 'pattern' in finder && finder.by !== 'text' ? finder.pattern : undefined;
    const test = pattern === undefined ? undefined : readingTest(pattern);
    const inside = places && new Set([...places].flatMap((place) => this.inside(place)));
    for (const element of possible) {
      if (inside && !inside.has(element)) continue;
      if (test && !this.namesOf(finder, element).some(test)) continue;
      if (finder.by !== 'role' || this.remember('exposed', element, () => isExposed(element)))
        yield element;
    }
  }

  private inside(place: Scope): Element[] {
    return this.remember('inside', place, () => descendantsOf(place));
  }

  private possible(finder: Finder): Element[] {
    if ('expression' in finder) return findByCss(document, finder.expression);
    if (typeof finder.pattern !== 'string') return this.candidates(finder);
    if (finder.by === 'text') return this.showing(finder.pattern);
    const wanted = squeezed(finder.pattern);
    const kind = finder.by === 'role' ? `role ${finder.role}` : finder.by;
    const all = this.candidates(finder);
    const materials = this.remember('materials', kind, () => all.map((one) => this.material(one)));
    // With no material, a name may still come from a stylesheet.
    return all.filter((_, at) => !materials[at] || occursInOrder(wanted, materials[at]));
  }

  private showing(text: string): Element[] {
    if (this.inside(document).length <= SMALL_PAGE) return findShowing(document, text);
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

  private get byRole(): Map<string, Element[]> {
    return this.remember('roles', document, () => {
      const roles = new Map<string, Element[]>();
      for (const element of this.inside(document)) {
        const role = roleOf(element);
        if (role && !roles.get(role)?.push(element)) roles.set(role, [element]);
      }
      return roles;
    });
  }

  /** All the text that could go into an element's names, in order. */
  private material(element: Element): string {
    const root = rootOf(element) as Scope;
    const labels = this.remember('labels', root, () => labelsByControl(root)).get(element) ?? [];
    const sources = [...referencesOf(element, 'aria-labelledby'), ...labels, element];
    const ofHost = root instanceof ShadowRoot ? this.material(root.host) : '';
    return squeezed(sources.map((source) => this.content(source)).join('')) + ofHost;
  }

  private content(element: Element): string {
    let text = '';
    for (const name of Element.prototype.getAttributeNames.call(element))
      if (NAMING.test(name)) text += attributeOf(element, name);
    if (tagOf(element) === 'input') return `${text}SubmitReset`;
    for (const child of drawnChildrenOf(element))
      text += isElement(child) ? this.content(child) : child instanceof Text ? child.data : '';
    return text;
  }
}
