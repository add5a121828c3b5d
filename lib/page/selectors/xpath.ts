import { quote } from '../../base/text/quote';
import { NonRetryableError } from '../answer';
import { inPageOrder, slottedInto } from '../dom/deep-search';
import { encloses, isElement, parentOf, type Scope } from '../dom/tree';

export function findByXpath(scope: Scope, expression: string): Element[] {
  // Inside another query, "//a" means the links in it, not all those on the page.
  const relative = isElement(scope) ? expression.replace(/^(\(*)\/\//, '$1.//') : expression;
  let result: XPathResult;
  try {
    result = document.evaluate(relative, scope, null, XPathResult.ORDERED_NODE_SNAPSHOT_TYPE);
  } catch {
    throw new NonRetryableError(
      `${quote(expression)} is not a valid XPath expression for elements`,
    );
  }
  const found = new Set<Element>();
  for (let index = 0; index < result.snapshotLength; index++) {
    const node = result.snapshotItem(index) as Node;
    const owner =
      node instanceof Attr ? node.ownerElement : isElement(node) ? node : parentOf(node);
    if (owner && isElement(owner)) found.add(owner);
  }
  const slotted = relative.startsWith('.//') ? slottedInto(scope) : [];
  const host = slotted[0]?.parentElement;
  if (!host) return [...found];
  const isSlotted = (match: Element): boolean => slotted.some((one) => encloses(one, match));
  return inPageOrder([...found, ...findByXpath(host, relative).filter(isSlotted)]);
}
