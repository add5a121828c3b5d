import { dependsOnAbsence } from '../../base/absence';
import type { TabCalls } from '../../bridge/calls';
import type { Assertion } from '../../bridge/locator';
import type { WaitPolicy } from '../../bridge/messages';

/** What a test has asked for with `waiting`, `whenIdle`, `once`, `now` and `soft`. */
export interface Timing {
  wait?: number;
  whenIdle?: boolean;
  look?: 'once' | 'now';
  isSoft?: boolean;
}

/** What a call is made inside of: the condition of `wait.until` or `wait.while`, or the block of `wait.retry`. */
export type EnclosingWait = 'condition' | 'block';

type Method = keyof TabCalls;
const methods = (...names: Method[]): Set<Method> => new Set(names);

const NEVER_WAIT = methods('about', 'count', 'longerText', 'highlightMatches');
const OBEY_ONCE = methods(
  'act',
  'box',
  'read',
  'outline',
  'expect',
  'matchScreenshot',
  'checkAccessibility',
);
/** No result of these would say that they came too early, so they wait until the page is idle. */
const NEED_IDLE = methods('texts', 'logged', 'outline', 'matchScreenshot', 'checkAccessibility');
const LEAVE_THE_PAGE = methods('visit', 'reload', 'traverse', 'closeTab');
const READS = methods('read', 'count', 'box', 'evaluate');

/** Whether a call looks once for a reason of its own, and not because a wait around it does the repeating. */
export const looksOnceItself = (method: Method, args: object, { look }: Timing): boolean =>
  NEVER_WAIT.has(method) ||
  (!!look && OBEY_ONCE.has(method)) ||
  !!(args as { orFalse?: boolean }).orFalse;

/** The one place that decides how a call on a page waits. */
export function waitPolicyFor(
  method: Method,
  args: object,
  timing: Timing,
  { wait, inside }: { wait: number; inside?: EnclosingWait },
): WaitPolicy {
  const isNow = timing.look === 'now';
  // An action is not repeated for free, so it waits inside a wait too.
  const looksOnce = looksOnceItself(method, args, timing) || (!!inside && method !== 'act');
  // A condition is tried every few milliseconds, and may be about a loading state.
  const isHurried = isNow || (inside === 'condition' && method !== 'outline');
  // These would pass, or fail for good, on a page that has simply not got there yet.
  const mayBeEarly =
    method === 'expect' ? looksOnce || dependsOnAbsence(args as Assertion) : NEED_IDLE.has(method);
  // A block may begin with a reload, after which a read that looks once would always be too early.
  const alwaysAwaitsIdle = timing.whenIdle || (inside === 'block' && READS.has(method));
  return {
    wait: timing.wait ?? wait,
    looksOnce,
    awaitsIdle: alwaysAwaitsIdle
      ? 'always'
      : mayBeEarly && !isHurried
        ? 'unless loading'
        : undefined,
    awaitsSaving: LEAVE_THE_PAGE.has(method) && !isNow,
  };
}
