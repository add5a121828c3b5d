import { setTimeout as delay } from 'node:timers/promises';
import type { Locator, Step } from '../../bridge/locator';
import type { Answer, Obstacle } from '../../page/answer';
import type { Operation, OperationArgs, OperationResult } from '../../page/operations';
import { askPage, heldValues } from './ask-page';
import { BidiError } from '../protocol/bidi';
import type { Budget } from './deadline';
import { CallFailure } from '../call-failure';
import type { Frame } from '../model/frame';
import { settle } from './settle';
import type { Tab } from '../model/tab';

/** The page tries by itself for this long at a time, so the driver soon sees a frame replaced. */
const SLICE = 500;
const PAUSE_BETWEEN_TRIES = 15;
/** How many times a look that does not wait is repeated because the page changed under it. */
const FREE_REPEATS = 5;

/** An obstacle, and where to look for near misses. */
export type Setback = { notYet: Obstacle; where?: [Frame, Step[]]; unsettled?: boolean };
export type Try<T> = { done: T } | Setback;

/** One try of one operation, once any navigation is over. */
export async function attempt<O extends Operation>(
  frame: Frame,
  budget: Budget,
  operation: O,
  args: OperationArgs<O>,
): Promise<Try<OperationResult<O>>> {
  await settle(frame, budget);
  const persist = Math.min(budget.waitLeft, SLICE, budget.timeLeft / 2);
  const response = await askPage(frame, budget, operation, args, { persist });
  if ('interrupted' in response) {
    const notYet = { reason: 'the page could not be reached', details: [response.interrupted] };
    return { notYet, unsettled: true };
  }
  const answer: Answer<OperationResult<O>> = response;
  if ('done' in answer) return answer;
  const steps = (args as { steps?: Step[] }).steps;
  return { notYet: answer.notYet, where: steps && [frame, steps], unsettled: response.departing };
}

/** The frames that lead to a locator's elements: the tab's own first, and theirs last. */
export async function framesOf(tab: Tab, budget: Budget, locator: Locator): Promise<Try<Frame[]>> {
  const frames = [tab.top];
  for (const steps of locator.frames) {
    const parent = frames.at(-1) as Frame;
    const found = await attempt(parent, budget, 'holdFrame', { steps });
    if (!('done' in found)) return found;
    const [window] = await heldValues(parent, budget);
    const notLoaded = { notYet: { reason: 'its frame had not loaded' }, unsettled: true };
    if (window?.type !== 'window') return notLoaded;
    const frame = tab.user.browser.frameFor(window.value.context, parent);
    if (found.done.hasSource) {
      // Each frame starts with a blank document, in which everything would seem absent.
      const url = await attempt(frame, budget, 'about', { of: 'url' });
      if (!('done' in url) || url.done === 'about:blank') return notLoaded;
    }
    frames.push(frame);
  }
  return { done: frames };
}

async function explain({ notYet, where }: Setback, budget: Budget): Promise<string[]> {
  if (!notYet.missing || !where) return notYet.details ?? [];
  const misses = await askPage(where[0], budget, 'nearMisses', { steps: where[1] }).catch(
    () => ({}),
  );
  return 'done' in misses ? (misses.done as string[]) : [];
}

/** The one waiting loop. At the end of the wait, the last obstacle becomes the failure. */
export async function until<T>(
  tab: Tab,
  budget: Budget,
  tryOnce: () => Promise<Try<T>>,
): Promise<T> {
  let last: Setback | undefined;
  for (let repeats = 0; ;) {
    const start = Date.now();
    let outcome: Try<T>;
    try {
      await settle(tab.top, budget);
      outcome = await tryOnce();
    } catch (error) {
      if (error instanceof CallFailure && error.failure.timedOut && last && !tab.top.pending) {
        const { reason, details = [] } = last.notYet;
        if (!tab.user.stuck) throw new CallFailure(reason, { details, timedOut: true });
      }
      if (!(error instanceof BidiError && /^no such (frame|node|element)$/.test(error.code)))
        throw error;
      outcome = { notYet: { reason: 'the page kept replacing it' }, unsettled: true };
    }
    if ('done' in outcome) return outcome.done;
    last = outcome;
    tab.assertOpen();
    if (budget.waitLeft === 0 && !(outcome.unsettled && repeats++ < FREE_REPEATS)) {
      const details = await explain(outcome, budget);
      throw new CallFailure(outcome.notYet.reason, { details, waited: budget.patience });
    }
    await delay(Math.max(0, start + PAUSE_BETWEEN_TRIES - Date.now()));
  }
}

/** Waits for an operation on a locator's elements, in whichever frame they are. */
export function untilLocated<O extends Operation>(
  tab: Tab,
  budget: Budget,
  locator: Locator,
  operation: O,
  args: Omit<OperationArgs<O>, 'steps'>,
): Promise<{ result: OperationResult<O>; frames: Frame[]; frame: Frame }> {
  return until(tab, budget, async () => {
    const frames = await framesOf(tab, budget, locator);
    if (!('done' in frames)) return frames;
    const frame = frames.done.at(-1) as Frame;
    const located = { ...args, steps: locator.steps } as OperationArgs<O>;
    const outcome = await attempt(frame, budget, operation, located);
    return 'done' in outcome
      ? { done: { result: outcome.done, frames: frames.done, frame } }
      : outcome;
  });
}
