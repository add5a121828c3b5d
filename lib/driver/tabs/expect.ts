import { holdsByAbsence } from '../../base/absence';
import type { Assertion, Step } from '../../bridge/locator';
import { CallFailure } from '../call-failure';
import type { Tab } from '../model/tab';
import { askPage } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';
import { framesOf } from '../waiting/frames-of';
import { awaitQuiet, noteUnanswered } from '../waiting/quiet';
import { settle } from '../waiting/settle';
import { untilLocated } from '../waiting/until-located';

const MOST_SEEN_KEPT = 8;

export function noteSeen(tab: Tab, assertion: Assertion): void {
  if (tab.seen.push(assertion) > MOST_SEEN_KEPT) tab.seen.splice(MOST_SEEN_KEPT / 2, 1);
}

/** Whether the assertion holds now, and does so because of the last action. */
async function isNews(tab: Tab, deadline: Deadline, assertion: Assertion): Promise<boolean> {
  const { locator, expectation, negated } = assertion;
  await settle(tab.top, deadline);
  const frames = await framesOf(tab, deadline, locator);
  const frame = 'done' in frames && frames.done.at(-1);
  const args = { steps: locator.steps, expectation, negated };
  const response = frame && (await askPage(frame, deadline, 'isNews', args));
  return !!response && 'done' in response && response.done;
}

/** Whether the page is still at a moment that the test has seen its action bring about. */
async function isAtSeenMoment(tab: Tab, deadline: Deadline): Promise<boolean> {
  for (const assertion of tab.seen) if (await isNews(tab, deadline, assertion)) return true;
  return false;
}

/** The tabs whose business an assertion in `tab` waits for: another user's action may be its cause. */
function unsettledFor(tab: Tab): Tab[] {
  const { lastActedIn: other } = tab.user.browser;
  const counts = other && other !== tab && !other.closed && !other.inFlight.isActing;
  return [...(counts && !other.user.stuck ? [other] : []), tab].filter(
    ({ inFlight }) => !inFlight.isQuiet,
  );
}

const selectsByAbsence = (step: Step): boolean =>
  ('negated' in step && step.negated) || (step.kind === 'has' && step.steps.some(selectsByAbsence));

/** Waits, up to `end`, for each tab to deal with the last action. Gives the last request that was awaited. */
export async function awaitLastAction(
  tab: Tab,
  deadline: Deadline,
  locator?: Assertion['locator'],
  end = Date.now() + deadline.wait,
): Promise<string | undefined> {
  let awaited: string | undefined;
  const quieten = async (busy: Tab): Promise<void> => {
    if (await isAtSeenMoment(busy, deadline)) return;
    const { answers } = busy.inFlight;
    const frames = busy === tab && locator && (await framesOf(tab, deadline, locator));
    const frame = frames && 'done' in frames ? frames.done.at(-1) : undefined;
    noteUnanswered(tab, deadline, await awaitQuiet(busy, deadline, end, frame));
    if (busy.inFlight.answers > answers) awaited = busy.inFlight.lastAnswered;
  };
  for (const busy of unsettledFor(tab))
    await deadline
      .paused(() => quieten(busy))
      .catch((error: unknown) => {
        // A popup that signs a user in closes itself when it has its answer.
        if (busy === tab || !busy.closed) throw error;
      });
  return awaited;
}

/**
 * Waits for an assertion to hold. One that could hold only because it is early is judged once the
 * page has dealt with the last action, and so is one that looks just once.
 */
export async function expect(
  tab: Tab,
  deadline: Deadline,
  { atOnce, ...assertion }: Assertion & { atOnce: boolean },
): Promise<void> {
  const { locator, ...claim } = assertion;
  const isAbsence = holdsByAbsence(claim) || locator.steps.some(selectsByAbsence);
  // A control that has been disabled is no absence, although it takes a `not` to say so.
  const canBeNews = !isAbsence || ['enabled', 'editable'].includes(claim.expectation.of);
  const waitsForQuiet = !atOnce && (isAbsence || deadline.looksOnce);
  const end = Date.now() + deadline.wait;
  let awaited: string | undefined;

  const hasMovedOn = async (): Promise<boolean> =>
    !tab.inFlight.isQuiet && !(await isAtSeenMoment(tab, deadline));

  const isSeenNow =
    waitsForQuiet && canBeNews && !tab.inFlight.isQuiet && (await isNews(tab, deadline, assertion));
  if (isSeenNow) return noteSeen(tab, assertion);
  do {
    if (waitsForQuiet) awaited = (await awaitLastAction(tab, deadline, locator, end)) ?? awaited;
    await untilLocated(tab, deadline, locator, 'expect', claim).catch((error: unknown) => {
      if (awaited && error instanceof CallFailure)
        error.failure.details.push(`It was judged after the answer to ${awaited}.`);
      throw error;
    });
  } while (waitsForQuiet && !deadline.looksOnce && (await hasMovedOn()));
  if (canBeNews) noteSeen(tab, assertion);
}
