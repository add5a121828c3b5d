// These functions are sent to the page as source, so each must stand alone.

export function readProperty(elements: Element[], index: number, name: string): unknown {
  if (name === 'length') return elements.length;
  const element = elements.at(index);
  if (!element) return undefined;
  if (name === 'style') {
    const style = getComputedStyle(element);
    return Object.fromEntries(
      Array.from(style, (property) => [property, style.getPropertyValue(property)]),
    );
  }
  const value: unknown = Reflect.get(element, name);
  if (value instanceof HTMLOptionsCollection) {
    return Array.from(value, ({ text, value, selected, disabled, index, label }) => ({
      text,
      value,
      selected,
      disabled,
      index,
      label,
    }));
  }
  if (value instanceof DOMTokenList) return Array.from(value);
  if (value instanceof DOMStringMap) return { ...value };
  return value === undefined ? (element.getAttribute(name) ?? undefined) : value;
}

/** A list item's value is its number, which is not what is meant. */
export const readContents = (elements: Element[]): string[] =>
  elements.map((element) => {
    const { value } = element as HTMLInputElement;
    return (typeof value === 'string' && value) || element.innerHTML;
  });

export function dispatchMouseEvent([element]: Element[], type: string): void {
  const { x, y, width, height } = (element as Element).getBoundingClientRect();
  const place = { clientX: x + width / 2, clientY: y + height / 2 };
  element?.dispatchEvent(
    new MouseEvent(type, {
      ...place,
      bubbles: type !== 'mouseleave',
      cancelable: true,
      view: window,
    }),
  );
}
