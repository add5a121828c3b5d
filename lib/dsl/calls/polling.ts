/** While a wait is trying its condition or its block, the calls in it look once: the wait does the repeating. */
export const polling = {
  active: false,
  /** Set for a condition. The assertions of a block first wait until the page is idle, as they would outside it. */
  isCondition: false,
  get isHurried(): boolean {
    return this.active && this.isCondition;
  },
};

export function whilePolling<T>(tryOnce: () => T, isCondition = true): T {
  const before = { active: polling.active, isCondition: polling.isCondition };
  Object.assign(polling, { active: true, isCondition });
  try {
    return tryOnce();
  } finally {
    Object.assign(polling, before);
  }
}
