// In milliseconds. Those that a user may want otherwise are `config.wait` and `config.idle`.

/** The default of `config.idle.timers`. Debounces and retries are shorter, and notices are longer. */
export const LONGEST_TIMER = 1000;

export { PROMPT } from '../../base/observing/prompt-delay';

/**
 * From the end of a request that no script is seen to await, to the page's dealing with it: a
 * picture is decoded, and a script compiled, off the page's thread.
 */
export const REACTION = 50;

/** A message to another frame or worker is seen by nobody on its way, which takes less than a frame. */
export const DELIVERY = 17;

/** Firefox and endpoints report a request after the page's next answer: by 16 ms at worst, as measured. */
export const REPORT_LAG = 50;

/** How far apart a script's request and the browser's event for it may be, on a busy machine. */
export const CLAIM_SLACK = 1000;

/** How long a redirect that is followed takes to be reported, at most. */
export const REDIRECT_LAG = 500;

/** A worker or another frame that takes longer to answer is busy. */
export const ANSWER_PATIENCE = 250;

/** How often a busy page is asked again. Each question takes about a millisecond of its time. */
export const RECHECK_INTERVAL = 10;

/** The driver's clock and a page's each lose up to a millisecond, which must not make work seem older. */
export const ROUNDING = 2;
