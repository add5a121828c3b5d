import { quote } from '../../base/text/quote';
import { splitSelector } from '../../base/text/split-selector';
import { Refusal } from '../answer';
import { inPageOrder, selectDeep, shadowRootsIn } from '../dom/deep-search';
import { isElement, selectAll, shadowOf, type Scope } from '../dom/tree';

/** Lets a descendant combinator cross into a shadow root, as in `my-card button`. */
function acrossRoots(scope: Scope, selector: string, roots: ShadowRoot[]): Element[] {
  const words = splitSelector(selector, /\s/).filter(Boolean);
  return words.slice(1).flatMap((_, index) => {
    const outer = words.slice(0, index + 1).join(' ');
    const inner = words.slice(index + 1).join(' ');
    if (/[>+~]$/.test(outer) || /^[>+~]/.test(inner)) return [];
    const ancestors = outer === ':scope' ? [scope] : selectDeep(scope, outer, roots);
    return ancestors.flatMap((ancestor) => {
      const hosts = [ancestor, ...selectAll(ancestor, '*')].filter(isElement);
      return hosts.flatMap((host) => {
        const root = shadowOf(host);
        return root ? findByCss(root, inner) : [];
      });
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
    throw new Refusal(`${quote(expression)} is not a valid CSS selector`);
  }
  if (isElement(scope)) {
    // Siblings lie outside the scope, where querySelectorAll does not look.
    const siblings = parts.filter((part) => /^:scope\s*[+~]/.test(part));
    if (siblings.length > 0) found = inPageOrder([...found, ...findSiblings(scope, siblings)]);
  }
  if (roots.length === 0) return found;
  return inPageOrder([...found, ...parts.flatMap((part) => acrossRoots(scope, part, roots))]);
}

function findSiblings(scope: Element, parts: string[]): Element[] {
  const parent = scope.parentElement;
  if (!parent) return [];
  const self = `:scope > :nth-child(${Array.from(parent.children).indexOf(scope) + 1})`;
  return selectAll(parent, parts.map((part) => part.replace(':scope', self)).join(','));
}
