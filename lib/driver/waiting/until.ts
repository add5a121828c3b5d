import { setTimeout as delay } from 'node:timers/promises';
import type { LocatorStep } from '../../bridge/locator';
import type { Answer, RetryReason } from '../../page/answer';
import type { Operation, OperationArgs, OperationResult } from '../../page/operations';
import { CallFailure } from '../call-failure';
import type { Frame } from '../model/frame';
import type { Tab } from '../model/tab';
import { BidiError } from '../protocol/bidi';
import { askPage } from './ask-page';
import type { Deadline } from './deadline';
import { waitForNavigation } from './wait-for-navigation';

/** The page tries by itself for this long at a time, so the driver soon sees a frame replaced. */
const SLICE = 500;
const PAUSE_BETWEEN_TRIES = 15;
/** How many times a look that does not wait is repeated because the page changed under it. */
const FREE_REPEATS = 5;

/** A reason to retry, and where to look for near misses. A transient one gets a few tries after the wait. */
export type FailedTry = {
  notYet: RetryReason;
  where?: [Frame, LocatorStep[]];
  isTransient?: boolean;
};
export type Try<T> = { done: T } | FailedTry;

/** One try of one operation, once any navigation is over. */
export async function attempt<O extends Operation>(
  frame: Frame,
  deadline: Deadline,
  operation: O,
  args: OperationArgs<O>,
): Promise<Try<OperationResult<O>> & { triedAt?: number }> {
  await waitForNavigation(frame, deadline);
  const persist = Math.min(deadline.waitLeft, SLICE, deadline.timeLeft / 2);
  const askedAt = Date.now();
  const response = await askPage(frame, deadline, operation, args, { persist });
  if ('interrupted' in response) {
    const notYet = { reason: 'the page could not be reached', details: [response.interrupted] };
    return { notYet, isTransient: true };
  }
  const answer: Answer<OperationResult<O>> = response;
  // No later than the try that succeeded. A question can be held back until the next page has come.
  const triedAt = Math.max(askedAt + (response.waited ?? 0), frame.committedAt);
  if ('done' in answer) return { done: answer.done, triedAt };
  const steps = (args as { steps?: LocatorStep[] }).steps;
  return { notYet: answer.notYet, where: steps && [frame, steps], isTransient: response.departing };
}

async function explain({ notYet, where }: FailedTry, deadline: Deadline): Promise<RetryReason> {
  if (!notYet.missing || !where) return notYet;
  const misses = await askPage(where[0], deadline, 'nearMisses', { steps: where[1] }).catch(
    () => undefined,
  );
  const { reason, lines = [] } = misses && 'done' in misses ? misses.done : {};
  // A count, a `scope` and a frame have words of their own.
  const isPlain = /^no such (?!frame$)/.test(notYet.reason);
  return { reason: (isPlain && reason) || notYet.reason, details: lines };
}

/**
 * The one waiting loop. At the end of the wait, the last reason to retry becomes the failure. `isPremature`
 * is asked after a try that succeeds, and can have it repeated.
 */
export async function until<T>(
  tab: Tab,
  deadline: Deadline,
  tryOnce: () => Promise<Try<T>>,
  isPremature?: () => Promise<boolean>,
): Promise<T> {
  let last: FailedTry | undefined;
  for (let repeats = 0; ;) {
    const start = Date.now();
    let outcome: Try<T>;
    try {
      await waitForNavigation(tab.top, deadline);
      outcome = await tryOnce();
    } catch (error) {
      if (error instanceof CallFailure && error.failure.timedOut && last && !tab.top.pending) {
        const { reason, details = [] } = last.notYet;
        if (!tab.user.stuck) throw new CallFailure(reason, { details, timedOut: true });
      }
      if (!(error instanceof BidiError && /^no such (frame|node|element)$/.test(error.code)))
        throw error;
      outcome = { notYet: { reason: 'the page kept replacing it' }, isTransient: true };
    }
    if ('done' in outcome) {
      if (!isPremature || !(await isPremature())) return outcome.done;
      [last, repeats] = [undefined, 0];
      continue;
    }
    last = outcome;
    tab.assertOpen();
    if (deadline.waitLeft === 0 && !(outcome.isTransient && repeats++ < FREE_REPEATS)) {
      const { reason, details = [] } = await explain(outcome, deadline);
      throw new CallFailure(reason, { details, waited: deadline.patience });
    }
    await delay(Math.max(0, start + PAUSE_BETWEEN_TRIES - Date.now()));
  }
}
