const conditions = new WeakSet<object>();

/** @internal Names a test, such as `$('h1').is.visible`, and remembers that it is one. */
export function toCondition(name: string, test: () => boolean): () => boolean {
  conditions.add(test);
  return Object.defineProperty(test, 'name', { value: name });
}

/** @internal One that has not been called is truthy, whatever the page holds. */
export const isCondition = (value: unknown): boolean => conditions.has(value as object);
