/** What has been remembered, by the function that worked it out. */
let memory: Map<unknown, Map<unknown, unknown>> | undefined;

/** Runs many looks, between which the page cannot change, so that they can share what they find. */
export function whileUnchanging<T>(look: () => T): T {
  if (memory) return look();
  memory = new Map();
  try {
    return look();
  } finally {
    memory = undefined;
  }
}

/** The same function, which within `whileUnchanging` works each answer out once. */
export const remembering =
  <K, V>(workOut: (key: K) => V) =>
  (key: K): V => {
    if (!memory) return workOut(key);
    const known = memory.get(workOut) ?? new Map<unknown, unknown>();
    memory.set(workOut, known);
    if (!known.has(key)) known.set(key, workOut(key));
    return known.get(key) as V;
  };
