/**
 * Where other code reaches the observer, which has no global. Every realm of a page shares this object.
 * Its listeners outlast `document.open()`, unlike the window's, and a frame's first navigation, unlike
 * those of `performance` in Firefox.
 */
export const observerTarget = (): EventTarget => globalThis.visualViewport ?? globalThis;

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
  /** Carries the id of an animation or a timer, which is to end now. */
  finish: 'specford-finish',
  /** Carries the id of a timer, and how many milliseconds sooner it is to fire, as JSON. */
  hasten: 'specford-hasten',
  /** Carries "true" to have open streams hold their messages. The answer lists the sockets, a line each. */
  hold: 'specford-hold',
  /** The answer is "false" if no script can have changed a style rule. */
  rules: 'specford-rules',
  /** Carries a `HookRequest`, from the page's own realm. */
  hooks: 'specford-hooks',
} as const;
