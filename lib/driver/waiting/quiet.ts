import { setTimeout as delay } from 'node:timers/promises';
import { formatDuration } from '../../base/text/format-duration';
import type { Frame } from '../model/frame';
import type { Tab } from '../model/tab';
import { readBody } from '../network/bodies';
import { nameOf, REACTION, type Flight } from '../network/flight';
import { askPage, catchUp } from './ask-page';
import type { Deadline } from './deadline';
import { settle } from './settle';
import { giveWorkersTurn } from './workers-turn';

const RECHECK_INTERVAL = 40;
/** How long a redirect that is followed takes to be reported, at most. */
const REDIRECT_PATIENCE = 500;
/** How long a request may take to be reported, where the page's next answer can overtake it. */
const REPORT_LAG = 50;
/** After this long, a page has dealt with an answer unless it is still busy. */
const LONG_AGO = 1000;
/** Scripts that keep arriving are waited for this many times as long as one that does not. */
const WAITS_FOR_SCRIPTS = 5;

const namesOf = (flights: Flight[]): string =>
  flights.slice(0, 3).map(nameOf).join(', ') +
  (flights.length > 3 ? ` and ${flights.length - 3} more` : '');

/** Lets the page react to what came at `since`, and draw. Gives when it will leave by itself. */
async function giveTurn(
  frame: Frame,
  deadline: Deadline,
  since: number,
): Promise<{ refreshIn: number | null } | undefined> {
  const age = Date.now() - since;
  if (age < REACTION) await delay(REACTION - age);
  const draws = age < LONG_AGO || !frame.tab.user.browser.traits.tellsOfRequestsAtOnce;
  const refresh = frame.response?.refresh;
  const response = await askPage(frame, deadline, 'turn', { draws, refresh });
  return 'done' in response && !response.departing ? response.done : undefined;
}

/** Brings in a request that the page made at the very end of its turn. */
async function awaitLateReports(tab: Tab, deadline: Deadline): Promise<void> {
  if (tab.user.browser.traits.tellsOfRequestsAtOnce) return;
  await delay(REPORT_LAG);
  // A browser that was held up meanwhile has not had that time.
  if (!tab.closed) await catchUp(tab, deadline);
}

/** Ends the requests that are over although the browser has not said so. */
async function endUnannounced({ inFlight, bidi, user }: Tab): Promise<void> {
  inFlight.endDoubts();
  const { leavesUnreadResponsesOpen, tellsOfRequestsAtOnce } = user.browser.traits;
  const isOver = async ({ id, mayBeUnread, redirectedAt = Infinity }: Flight): Promise<boolean> =>
    (!tellsOfRequestsAtOnce && Date.now() - redirectedAt > REDIRECT_PATIENCE) ||
    // The browser has a body only once it is whole.
    (leavesUnreadResponsesOpen &&
      !!mayBeUnread &&
      (await readBody(bidi, id, 'response')) !== undefined);
  await Promise.all(
    inFlight.setOff.map(
      async (flight) => (await isOver(flight)) && inFlight.end(flight.id, 'answered'),
    ),
  );
}

/**
 * Waits until the tab has dealt with what its last action or navigation set off, or until `end`.
 * Gives the requests that it stopped waiting for.
 */
export async function awaitQuiet(
  tab: Tab,
  deadline: Deadline,
  end: number,
  frame = tab.top,
): Promise<Flight[]> {
  const { inFlight, top } = tab;
  const pause = (isOver: () => unknown, time: number): Promise<boolean> =>
    deadline.race(
      tab.changes.until(() => isOver() || tab.closed, Math.min(time, end - Date.now())),
      () => `the page was still waiting for ${namesOf(inFlight.setOff) || 'its next page'}`,
    );
  let turned = -1;
  while (!inFlight.isQuiet && !tab.closed) {
    const before = Date.now();
    await settle(top, deadline);
    // As with an action, a slow page is not taken from the wait.
    end += Date.now() - before;
    const isBusy = inFlight.setOff.length > 0;
    if (Date.now() >= end && turned >= 0) {
      const unanswered = inFlight.setOff;
      inFlight.giveUp();
      return unanswered;
    }
    // The first turn comes at once: it ends the time in which any request counts as the action's.
    if (isBusy && turned >= 0) {
      if (!(await pause(() => inFlight.setOff.length === 0, RECHECK_INTERVAL)))
        await endUnannounced(tab);
      continue;
    }
    turned = inFlight.causes;
    const { attempts } = top;
    const since = isBusy ? 0 : inFlight.answeredAt;
    const turns = [...new Set([top, frame])].map((one) => giveTurn(one, deadline, since));
    const [[turn]] = await Promise.all([Promise.all(turns), giveWorkersTurn(tab, turns)]);
    if (!turn) continue;
    await awaitLateReports(tab, deadline);
    const { refreshIn } = turn;
    const leaves =
      refreshIn !== null &&
      refreshIn < end - Date.now() &&
      (await pause(() => top.attempts > attempts, refreshIn + LONG_AGO));
    if (!leaves && top.attempts === attempts) inFlight.noteTurn(turned);
  }
  return [];
}

/** Brings in the requests that the page has made so far. Gives the browser's time. */
export async function hearRequests(tab: Tab, deadline: Deadline): Promise<number | undefined> {
  const { user, inFlight, top } = tab;
  if (!user.browser.traits.tellsOfRequestsAtOnce && !inFlight.isQuiet && !top.pending) {
    await giveTurn(top, deadline, Date.now());
    await delay(REPORT_LAG);
  }
  return catchUp(tab, deadline);
}

/** Waits for the scripts that the page is fetching, and for it to run them. */
export async function awaitScripts(tab: Tab, deadline: Deadline): Promise<void> {
  const { inFlight, top, user } = tab;
  if (deadline.patience === 0) return;
  await settle(top, deadline);
  // What a page asks for as it loads has been reported by the time it answers.
  if (top.isUnasked && user.browser.traits.tellsOfRequestsAtOnce)
    await askPage(top, deadline, 'flush', {}, { evenIfLeaving: true });
  else if (top.isUnasked) await giveTurn(top, deadline, 0);
  const end = Date.now() + WAITS_FOR_SCRIPTS * deadline.wait;
  await deadline.paused(async () => {
    while (!tab.closed) {
      const { scriptAt } = inFlight;
      if (inFlight.scripts.length === 0) {
        if (scriptAt === undefined || Date.now() - scriptAt > LONG_AGO) return;
        await giveTurn(top, deadline, scriptAt);
        if (inFlight.scriptAt === scriptAt) inFlight.scriptAt = undefined;
        if (Date.now() < end) continue;
        return;
      }
      const hasMoved = (): boolean =>
        inFlight.scriptAt !== scriptAt || inFlight.scripts.length === 0 || !!tab.closed;
      const moved = await deadline.race(
        tab.changes.until(hasMoved, deadline.wait),
        () => `the page was still waiting for ${namesOf(inFlight.scripts)}`,
      );
      if (moved && Date.now() < end) continue;
      noteUnanswered(tab, deadline, inFlight.scripts);
      return inFlight.giveUp(inFlight.scripts);
    }
  });
}

export function noteUnanswered(tab: Tab, deadline: Deadline, flights: Flight[]): void {
  if (flights.length > 0)
    tab.note = `went on after ${formatDuration(deadline.wait)} without an answer to ${namesOf(flights)}`;
}
