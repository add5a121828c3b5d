/** Thrown to have the driver put its property reader into the page, and ask again. */
export class NeedsPropertyReader extends Error {}

/** A property that the page's own script gives a custom element, which this realm cannot see. */
export function propertyOf(element: Element, name: 'checked' | 'value'): unknown {
  let answer: string | undefined;
  const listen = (event: Event): void => void (answer = (event as CustomEvent<string>).detail);
  window.addEventListener('specford-answer', listen);
  element.dispatchEvent(new CustomEvent('specford-read', { detail: name, composed: true }));
  window.removeEventListener('specford-answer', listen);
  if (answer === undefined) throw new NeedsPropertyReader();
  return JSON.parse(answer);
}
