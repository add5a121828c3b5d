// The decision: which of a page's open work is waited for. It reads no clock and asks no browser.
import type { Work } from '../../bridge/work';
import { PROMPT } from './timings';

/** Why the wait is made. Each of these waits for all that the next one does. */
export type Purpose =
  /** To judge what the page shows. */
  | 'look'
  /** To ask the server, which must have heard from the page first. */
  | 'ask server'
  /** To leave the page, without cutting off what an action is saving. */
  | 'leave';

/** Work with the driver's times, and with what its own realm cannot know of it. */
export interface PlacedWork extends Work {
  /** When its document arrived. */
  documentAt: number;
  /** Where it was observed. `network` is for a request that only the browser has reported. */
  realm: 'page' | 'frame' | 'worker' | 'network';
}

export interface Rules {
  purpose: Purpose;
  /** `config.idle.timers`. */
  longestTimer: number;
  /** `config.idle.ignore`. */
  isIgnored(url: string): boolean;
  /** How long the wait lasts. */
  wait: number;
  /** When each of the tab's actions began, in order. */
  actions: readonly number[];
  /** What was caused before this has outlasted a wait, and holds up no other. */
  countsSince: number;
}

const isWrite = ({ kind, name }: Work): boolean =>
  kind === 'request' && !/^(GET|HEAD|OPTIONS)$/i.test(name);

/** Nothing says whether these will ever end. */
const mayNeverEnd = ({ kind }: Work): boolean => ['message', 'broadcast', 'event'].includes(kind);

/** A script animates by a loop of frames. */
const isAnimation = ({ kind, cause }: Work): boolean =>
  kind === 'animation' ||
  (kind === 'frame' && cause.delayed > PROMPT && cause.longestDelay < PROMPT);

/** Whether more can be expected of it soon, whoever began it. */
function isImminent(work: PlacedWork, { longestTimer, isIgnored }: Rules, now: number): boolean {
  const { kind, url, delay = 0, startedAt, answeredAt, cause } = work;
  // What the answer of an ignored address leads to is ignored too, up to the next request.
  const address = url ?? cause.afterUrl;
  if (work.isPaused || delay > longestTimer || (address && isIgnored(address))) return false;
  // A long timer that has fired once is a delay. With more of them, it is a slow poll.
  if (cause.longestDelay > longestTimer && cause.delayed - cause.longestDelay > longestTimer)
    return false;
  // For these, nothing says whether more will come, so they get as long as a timer would.
  if (kind === 'worker') return answeredAt === undefined || now - answeredAt < longestTimer;
  // An iframe that is out of sight never gets its next frame.
  if (mayNeverEnd(work) || (kind === 'frame' && work.realm !== 'page'))
    return now - startedAt < Math.max(longestTimer, PROMPT);
  return true;
}

/** Tickers and polls begin as a page loads, so its timers get one limit for all of a chain. */
function isAwaitedOfLoad(
  work: PlacedWork,
  { purpose, longestTimer }: Rules,
  firstAction: number | undefined,
  now: number,
): boolean {
  const { kind, startedAt, cause } = work;
  if (purpose === 'leave') return false;
  // A request from before the action may be a long poll, which never ends.
  if (firstAction !== undefined)
    return kind !== 'timer' && cause.delayed <= PROMPT && now - firstAction < longestTimer;
  // A poll spends most of its time on requests, and only a little on timers.
  const repeats = cause.delayed - cause.longestDelay > PROMPT;
  if (repeats && startedAt - (cause.firstTimerAt ?? startedAt) > longestTimer + PROMPT)
    return false;
  if (kind === 'request') return cause.delayed - cause.longestDelay <= longestTimer;
  if (purpose === 'look') return cause.delayed <= longestTimer + PROMPT;
  return !mayNeverEnd(work) && cause.delayed <= PROMPT;
}

function isAwaitedOfAction(work: PlacedWork, rules: Rules, now: number): boolean {
  const { kind, startedAt, cause } = work;
  const { purpose, longestTimer, wait, actions } = rules;
  // An earlier action's ticker has had its wait, although no assertion was there to sit it out.
  if (cause.delayed > wait && cause.at < (actions.at(-1) ?? 0)) return false;
  if (purpose === 'look' || isWrite(work)) return true;
  if (isAnimation(work)) return false;
  if (kind === 'request' && purpose === 'ask server') return true;
  // A debounce or a read may lead to a write, but a ticker or a slow read must not keep the user here.
  return cause.delayed <= longestTimer + PROMPT && now - startedAt < longestTimer + PROMPT;
}

/** The work that keeps a page from being idle. What has no known cause counts as the action's. */
export function awaitedWork<W extends PlacedWork>(open: W[], rules: Rules, now: number): W[] {
  return open.filter((work) => {
    const { cause, documentAt } = work;
    if (cause.at < rules.countsSince || !isImminent(work, rules, now)) return false;
    const firstAction = rules.actions.find((start) => start >= documentAt);
    const isBeforeActions = cause.at < (firstAction ?? Infinity) && !cause.isAfterInput;
    return cause.isLoad || isBeforeActions
      ? isAwaitedOfLoad(work, rules, firstAction, now)
      : isAwaitedOfAction(work, rules, now);
  });
}
