/** A value that BiDi cannot carry, as data from which the other side can make it again. */
export interface Tagged {
  /** Its class, or `opaque` for one that has no form outside its page, with its name in `parts`. */
  $specford: string;
  parts: unknown[];
}

export const tagged = (kind: string, ...parts: unknown[]): Tagged => ({ $specford: kind, parts });

export const isTagged = (value: unknown): value is Tagged =>
  typeof value === 'object' && value !== null && Object.hasOwn(value, '$specford');
