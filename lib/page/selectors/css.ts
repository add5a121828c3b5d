import { quote } from '../../base/text/quote';
import { splitSelector } from '../../base/text/split-selector';
import { NonRetryableError } from '../answer';
import {
  inPageOrder,
  selectDeep,
  selectSlotted,
  shadowRootsIn,
  slottedInto,
} from '../dom/deep-search';
import { isElement, rootOf, selectAll, shadowOf, type Scope } from '../dom/tree';

/** Lets a descendant combinator cross into a shadow root or through a slot, as in `my-card button`. */
function acrossRoots(scope: Scope, selector: string, roots: ShadowRoot[]): Element[] {
  const words = splitSelector(selector, /\s/).filter(Boolean);
  return words.slice(1).flatMap((_, index) => {
    const outer = words.slice(0, index + 1).join(' ');
    const inner = words.slice(index + 1).join(' ');
    if (/[>+~]$/.test(outer) || /^[>+~]/.test(inner)) return [];
    const ancestors = outer === ':scope' ? [scope] : selectDeep(scope, outer, roots);
    return ancestors.flatMap((ancestor) => {
      const hosts = [ancestor, ...selectAll(ancestor, '*')].filter(isElement);
      const shadowed = hosts.flatMap((host) => {
        const root = shadowOf(host);
        return root ? findByCss(root, inner) : [];
      });
      return [...shadowed, ...selectSlotted(ancestor, inner)];
    });
  });
}

export function findByCss(scope: Scope, expression: string): Element[] {
  const parts = splitSelector(expression, /,/).map((part) =>
    isElement(scope) && /^[>+~]/.test(part) ? `:scope ${part}` : part,
  );
  const roots = shadowRootsIn(scope);
  let found: Element[];
  try {
    found = selectDeep(scope, parts.join(','), roots);
  } catch {
    throw new NonRetryableError(`${quote(expression)} is not a valid CSS selector`);
  }
  if (isElement(scope)) {
    // Siblings lie outside the scope, where querySelectorAll does not look.
    const siblings = parts.filter((part) => /^:scope\s*[+~]/.test(part));
    if (siblings.length > 0) found = inPageOrder([...found, ...findSiblings(scope, siblings)]);
    // Without `:scope`, selectDeep has looked there already.
    const slotted = parts.some((part) => part.includes(':scope')) ? slottedInto(scope) : [];
    if (slotted.length > 0)
      found = inPageOrder([
        ...found,
        ...parts.flatMap((part) => findSlotted(scope, slotted, part)),
      ]);
  }
  if (roots.length === 0 && !(isElement(scope) && rootOf(scope) instanceof ShadowRoot))
    return found;
  return inPageOrder([...found, ...parts.flatMap((part) => acrossRoots(scope, part, roots))]);
}

/** What a slot that is a child of the scope holds counts as the scope's children. */
function findSlotted(scope: Element, slotted: Element[], part: string): Element[] {
  if (!/^:scope\s*>/.test(part)) return part.includes(':scope') ? [] : selectSlotted(scope, part);
  const children = slotted.filter(({ assignedSlot }) =>
    [assignedSlot, assignedSlot?.parentNode].includes(scope),
  );
  const host = children[0]?.parentElement;
  return (host ? selectAll(host, part) : []).filter((match) =>
    children.some((child) => child.contains(match)),
  );
}

function findSiblings(scope: Element, parts: string[]): Element[] {
  const parent = scope.parentElement;
  if (!parent) return [];
  const self = `:scope > :nth-child(${Array.from(parent.children).indexOf(scope) + 1})`;
  return selectAll(parent, parts.map((part) => part.replace(':scope', self)).join(','));
}
