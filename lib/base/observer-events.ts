/**
 * How other code reaches the observer, which has no global. These are dispatched on `performance`:
 * every realm of a page shares that object, and `document.open()` leaves its listeners alone.
 */
export const ObserverEvent = {
  /** Carries a `WorkQuestion` as JSON. */
  report: 'specford-report',
  /** An action begins. The answer is the serial of the latest task before it. */
  act: 'specford-act',
  answer: 'specford-observed',
  /** Carries a serial. The timers of later tasks are announced as they fire. Empty for none. */
  watch: 'specford-watch',
  /** Carries the serial and the summed delay of a timer that is about to fire. */
  firing: 'specford-firing',
  /** Carries a `HookRequest`, from the page's own realm. */
  hooks: 'specford-hooks',
} as const;
