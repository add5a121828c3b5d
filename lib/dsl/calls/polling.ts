/** While a wait is trying its condition, the calls in it look once: the wait does the repeating. */
export const polling = { active: false };

export function whilePolling<T>(condition: () => T): T {
  const before = polling.active;
  polling.active = true;
  try {
    return condition();
  } finally {
    polling.active = before;
  }
}
