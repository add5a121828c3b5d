export const MARK_COLOUR = '#e0218a';

/** Set through the CSSOM, which a page's content policy allows. */
export function styled(tag: string, style: string): HTMLElement {
  const element = document.createElement(tag);
  element.style.cssText = style.replaceAll(';', ' !important;');
  return element;
}
