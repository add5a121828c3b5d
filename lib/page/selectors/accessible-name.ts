import { computeAccessibleName } from 'dom-accessibility-api';
import { attributeOf, firstChildOf, nextSiblingOf, nodeTypeOf, shadowOf } from '../dom/tree';
import { isRendered } from '../seeing/visible';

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

export function accessibleNameOf(element: Element): string {
  try {
    return computeAccessibleName(element, {
      getComputedStyle: (target, pseudo) => getComputedStyle(target, pseudo),
      computedStyleSupportsPseudoElements: true,
      // A hidden element has no name by the rules, but must be found to be reported as hidden.
      hidden: !isRendered(element),
    });
  } catch {
    // The library trips over a form whose controls are named like DOM properties.
    return attributeOf(element, 'aria-label') ?? '';
  }
}
