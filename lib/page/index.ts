import { messageOf } from '../base/message-of';
import type { LocatorStep } from '../bridge/locator';
import type { Aim } from './actions/plan';
import { isNotYet, NonRetryableError, type Answer } from './answer';
import { reportStates } from './describing/kept-pages';
import { nextChange } from './dom/changes';
import { forEachDocument, noticeNewDocument } from './dom/each-document';
import { takeNewAddress, watchHistory } from './dom/history';
import { NeedsPropertyReader } from './dom/properties';
import { isWatchingValues } from './fields/later-undo';
import { refuseHiddenMembers } from './hidden-members';
import { whileAiming } from './guard/gesture';
import { announceCapturing, attachListeners, isDeparting, takeDeparture } from './guard/listeners';
import { takeRemoteNodes } from './remote-nodes';
import { skipAnimations } from './idle/skip-animations';
import { operations, type Operation } from './operations';
import { watchRestyling } from './reaching/restyling';
import type { Attempt } from './reaching/target';
import { isShown, preferred } from './seeing/usable';
import { locate } from './selectors/locate';

export interface PageRequest extends Attempt {
  operation: Operation;
  args: unknown;
  /** How long to go on trying before answering "not yet". */
  persist: number;
  /** Whether the operation is pointless on a page that has begun to leave. */
  needsStayingPage: boolean;
}

export type PageResponse<T = unknown> = (Answer<T> | { never: string }) & {
  /** Set when the page has begun a navigation since its last response. */
  departing?: boolean;
  /** Set when the page has moved within its document since its last response. */
  address?: string;
  runsScripts?: boolean;
  /** How long it went on trying before the try that it answers. */
  waited?: number;
  /** How long it rested between tries, by what was in the way. */
  reasons?: Record<string, number>;
  /** Set while a timer may still undo a value that an action has set. */
  watchesValues?: boolean;
};

function hasScriptsOff(): boolean {
  return window.parent !== window && window.matchMedia('(scripting: none)')?.matches;
}

async function keepTrying(request: PageRequest): Promise<PageResponse> {
  const operation = operations[request.operation] as (
    args: unknown,
    attempt: Attempt,
  ) => Answer<unknown> | Promise<Answer<unknown>>;
  const { runsScripts, longestTimer, skipsAnimations } = request;
  // Only an action has a number.
  const { call } = request.args as Partial<Aim>;
  const start = performance.now();
  const reasons: Record<string, number> = {};
  for (;;) {
    if (request.needsStayingPage && isDeparting()) {
      return { notYet: { reason: 'the page was navigating' } };
    }
    const began = performance.now();
    const patience = { ...request.patience, left: request.patience.left - (began - start) };
    const attempt = { patience, runsScripts, longestTimer, skipsAnimations };
    const answer = await operation(request.args, attempt);
    const now = performance.now();
    if ('done' in answer || now - start >= request.persist)
      return { ...answer, waited: began - start, reasons };
    const { reason, isMoving } = answer.notYet;
    // Resting as long as the try took leaves a big, busy page half of its thread.
    if (!call || !(await skipAnimations(call, attempt, { isMoving })))
      await nextChange(Math.min(now - began, 200));
    reasons[reason] = (reasons[reason] ?? 0) + performance.now() - now;
  }
}

async function run(json: string): Promise<string> {
  const request = JSON.parse(json) as PageRequest;
  noticeNewDocument();
  // In a sandboxed frame no timer ever fires, not even ours.
  request.runsScripts &&= !hasScriptsOff();
  if (!request.runsScripts) request.persist = 0;
  const isWatcher = request.operation === 'awaitGesture';
  const token = isWatcher ? undefined : (request.args as Partial<Aim>).token;
  let response: PageResponse;
  try {
    refuseHiddenMembers();
    response = await (token === undefined
      ? keepTrying(request)
      : whileAiming(token, () => keepTrying(request)));
  } catch (error) {
    if (error instanceof NeedsPropertyReader) return JSON.stringify({ needsPropertyReader: true });
    const cause = messageOf(error);
    response = {
      never: error instanceof NonRetryableError ? cause : `the page could not be read (${cause})`,
    };
  }
  // Nobody reads the answer of a watcher that had nothing to watch.
  const isUnread = isWatcher && 'done' in response && response.done === null;
  return JSON.stringify({
    ...response,
    runsScripts: request.runsScripts,
    watchesValues: isWatchingValues(),
    departing: !isUnread && takeDeparture(),
    address: isUnread ? undefined : takeNewAddress(),
  });
}

function matchesOf(steps: LocatorStep[]): Element[] {
  const found = locate(steps);
  return isNotYet(found) ? [] : found;
}

const core = { run, takeRemoteNodes, reportStates, matchesOf, preferred, isShown };

/** What the driver, and the tools that are loaded later, can use of this bundle. */
export type Core = typeof core;

// This runs in a realm of its own, which shares the DOM with the page and nothing else.
if (!Object.hasOwn(globalThis, 'specford')) {
  attachListeners();
  forEachDocument(announceCapturing);
  forEachDocument(watchRestyling);
  forEachDocument(watchHistory);
  Object.defineProperty(globalThis, 'specford', { value: core });
}
