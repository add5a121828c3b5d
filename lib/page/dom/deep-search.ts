import { isElement, matches, rootOf, selectAll, shadowOf, type Scope } from './tree';
import { remembering } from './unchanging';

/** The open shadow roots at or under `scope`. */
export const shadowRootsIn = remembering(walkForRoots);

function walkForRoots(scope: Scope): ShadowRoot[] {
  const roots: ShadowRoot[] = [];
  const walker = document.createTreeWalker(scope, NodeFilter.SHOW_ELEMENT);
  for (let node = isElement(scope) ? scope : walker.nextNode(); node; node = walker.nextNode()) {
    const root = shadowOf(node);
    if (root) roots.push(root, ...shadowRootsIn(root));
  }
  return roots;
}

/** The elements from outside a component that its slots put inside `scope`, which is a part of it. */
export function slottedInto(scope: Scope): Element[] {
  if (!isElement(scope) || !(rootOf(scope) instanceof ShadowRoot)) return [];
  return [scope, ...selectAll(scope, 'slot')]
    .filter((slot) => slot instanceof HTMLSlotElement)
    .flatMap((slot) => slot.assignedElements());
}

/** Every element under `scope` or slotted into it, with a shadow root's content straight after its host. */
export function descendantsOf(scope: Scope, found: Element[] = []): Element[] {
  const ownRoot = isElement(scope) && shadowOf(scope);
  if (ownRoot) descendantsOf(ownRoot, found);
  for (const element of selectAll(scope, '*')) {
    found.push(element);
    const root = shadowOf(element);
    if (root) descendantsOf(root, found);
  }
  for (const element of slottedInto(scope)) {
    found.push(element);
    descendantsOf(element, found);
  }
  return found;
}

export function inPageOrder(elements: Iterable<Element>): Element[] {
  const unique = new Set(elements);
  if (unique.size < 2) return [...unique];
  return descendantsOf(document).filter((element) => unique.has(element));
}

/** Those of the elements that are slotted into `scope`, or lie in one that is, that match. */
export const selectSlotted = (scope: Scope, selector: string): Element[] =>
  slottedInto(scope).flatMap((element) => [
    ...(matches(element, selector) ? [element] : []),
    ...selectDeep(element, selector),
  ]);

/** `querySelectorAll`, also inside open shadow roots and through slots. */
export function selectDeep(
  scope: Scope,
  selector: string,
  roots = shadowRootsIn(scope),
): Element[] {
  const light = selectAll(scope, selector);
  const shadowed = roots.flatMap((root) => selectAll(root, selector));
  // To a slotted element, `:scope` would mean itself.
  if (!selector.includes(':scope')) shadowed.push(...selectSlotted(scope, selector));
  return shadowed.length === 0 ? light : inPageOrder([...light, ...shadowed]);
}
