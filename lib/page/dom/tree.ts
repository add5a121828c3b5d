// A form's controls hide its properties (<input name="parentNode">), so these go to the prototype.

function getter<T>(prototype: object, name: string): (node: Node) => T {
  const get = Object.getOwnPropertyDescriptor(prototype, name)?.get as (this: Node) => T;
  return (node) => get.call(node);
}

export const parentOf = getter<Node | null>(Node.prototype, 'parentNode');
export const firstChildOf = getter<Node | null>(Node.prototype, 'firstChild');
export const nextSiblingOf = getter<Node | null>(Node.prototype, 'nextSibling');
export const nodeTypeOf = getter<number>(Node.prototype, 'nodeType');
export const textContentOf = getter<string>(Node.prototype, 'textContent');
export const isConnected = getter<boolean>(Node.prototype, 'isConnected');
export const tagOf = getter<string>(Element.prototype, 'localName');
export const shadowOf = getter<ShadowRoot | null>(Element.prototype, 'shadowRoot');
const slotOf = getter<Element | null>(Element.prototype, 'assignedSlot');

export type Scope = Document | Element | ShadowRoot;

export const isElement = (node: Node): node is Element => nodeTypeOf(node) === 1;

export const attributeOf = (element: Element, name: string): string | null =>
  Element.prototype.getAttribute.call(element, name);

export const matches = (element: Element, selector: string): boolean =>
  Element.prototype.matches.call(element, selector);

export const rootOf = (node: Node): Node => Node.prototype.getRootNode.call(node);

export function selectAll(scope: Scope, selector: string): Element[] {
  const owner = isElement(scope)
    ? Element
    : scope instanceof Document
      ? Document
      : DocumentFragment;
  const list = owner.prototype.querySelectorAll.call(scope, selector);
  const elements: Element[] = [];
  for (let index = 0, length = list.length; index < length; index++) {
    elements.push(list[index] as Element);
  }
  return elements;
}

/** The parent as drawn: through slots and out of shadow roots. */
export function drawnParentOf(element: Element): Element | null {
  const parent = slotOf(element) ?? parentOf(element);
  if (!parent || isElement(parent)) return parent;
  // Not by instanceof, since in a replay WebKit may make a root of the report's own realm.
  return nodeTypeOf(parent) === 11 ? ((parent as Partial<ShadowRoot>).host ?? null) : null;
}

/** The children as drawn: a shadow root's in place of its host's, and a slot's content. */
export function drawnChildrenOf(element: Element, tag = tagOf(element)): Node[] {
  const assigned = tag === 'slot' && element instanceof HTMLSlotElement && element.assignedNodes();
  if (assigned && assigned.length > 0) return Array.from(assigned);
  const children: Node[] = [];
  for (
    let child = firstChildOf(shadowOf(element) ?? element);
    child;
    child = nextSiblingOf(child)
  ) {
    children.push(child);
  }
  return children;
}

/** The element and its drawn ancestors, innermost first. */
export function lineageOf(element: Element): Element[] {
  const lineage: Element[] = [];
  for (let next: Element | null = element; next; next = drawnParentOf(next)) lineage.push(next);
  return lineage;
}

export const encloses = (outer: Element, inner: Element): boolean =>
  lineageOf(inner).includes(outer);

export function focusedElement(): Element | null {
  let focused = document.activeElement;
  for (let inner = focused; inner; inner = shadowOf(inner)?.activeElement ?? null) focused = inner;
  return focused;
}

/** The elements drawn inside this one, through shadow roots and slots, in order. */
export function drawnDescendantsOf(element: Element, found: Element[] = []): Element[] {
  for (const child of drawnChildrenOf(element)) {
    if (!isElement(child)) continue;
    found.push(child);
    drawnDescendantsOf(child, found);
  }
  return found;
}

export const drawnMatchesIn = (element: Element, selector: string): Element[] =>
  drawnDescendantsOf(element).filter((inner) => matches(inner, selector));

/** The element or its nearest drawn ancestor that matches. */
export const closestTo = (element: Element, selector: string): Element | undefined =>
  lineageOf(element).find((ancestor) => matches(ancestor, selector));

/** The elements that an attribute such as `aria-controls` names. */
export function referencesOf(element: Element, attribute: string): Element[] {
  const root = rootOf(element) as Document | ShadowRoot;
  const ids = attributeOf(element, attribute)?.split(/\s+/).filter(Boolean) ?? [];
  return ids.flatMap((id) => root.getElementById?.(id) ?? document.getElementById(id) ?? []);
}
