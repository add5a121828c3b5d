import type { EnclosingWait } from './wait-policy';

let current: EnclosingWait | undefined;

/** The wait whose function is running at this moment, if any. That function's calls cannot be passed it. */
export const enclosingWait = (): EnclosingWait | undefined => current;

export function insideWait<T>(wait: EnclosingWait | undefined, work: () => T): T {
  const outer = current;
  current = wait;
  try {
    return work();
  } finally {
    current = outer;
  }
}
