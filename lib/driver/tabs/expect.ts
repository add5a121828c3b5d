import { dependsOnAbsence } from '../../base/absence';
import type { Assertion } from '../../bridge/locator';
import { CallFailure } from '../call-failure';
import type { Tab } from '../model/tab';
import { askPage } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';
import { framesOf } from '../waiting/frames-of';
import { waitForNavigation } from '../waiting/wait-for-navigation';
import { until } from '../waiting/until';
import { attemptLocated } from '../waiting/until-located';
import { waitForIdle, type IdleOutcome } from '../waiting/wait-for-idle';

/** Whether the assertion holds now, and does so because of the last action. */
async function isCausedByAction(
  tab: Tab,
  deadline: Deadline,
  { locator, expectation, negated }: Assertion,
): Promise<boolean> {
  await waitForNavigation(tab.top, deadline);
  const frames = await framesOf(tab, deadline, locator);
  const frame = 'done' in frames && frames.done.at(-1);
  const args = { steps: locator.steps, expectation, negated };
  const response = frame && (await askPage(frame, deadline, 'isCausedByAction', args));
  return !!response && 'done' in response && response.done;
}

/** Whether the page is still in a state, such as loading, that the test has seen its action bring about. */
async function isInSeenState(tab: Tab, deadline: Deadline): Promise<boolean> {
  if (tab.actions.isKnownIdle) return false;
  for (const assertion of tab.actions.seen)
    if (await isCausedByAction(tab, deadline, assertion)) return true;
  return false;
}

/** Waits until the page is idle, unless the test is looking at a loading state. */
export function waitToLook(tab: Tab, deadline: Deadline, end?: number): Promise<IdleOutcome> {
  const isExcused =
    deadline.policy.awaitsIdle === 'always'
      ? undefined
      : (one: Tab) => isInSeenState(one, deadline);
  return waitForIdle(tab, deadline, { purpose: 'look', end, isExcused });
}

/** Waits for an assertion to hold and, if its policy says so, to hold while the page is idle. */
export async function expect(tab: Tab, deadline: Deadline, assertion: Assertion): Promise<void> {
  const { locator, ...claim } = assertion;
  const { awaitsIdle, looksOnce } = deadline.policy;
  // A control that has been disabled is no absence, although it takes a `not` to say so.
  const canBeSeen =
    !dependsOnAbsence(assertion) || ['enabled', 'editable'].includes(claim.expectation.of);
  const mayShowLoading = awaitsIdle === 'unless loading' && canBeSeen && !tab.actions.isKnownIdle;
  if (mayShowLoading && (await isCausedByAction(tab, deadline, assertion)))
    return tab.actions.noteSeen(assertion);

  const end = Date.now() + deadline.wait;
  let answered: string | undefined;
  const wasBusy = async (): Promise<boolean> => {
    const outcome = await waitToLook(tab, deadline, end);
    answered = outcome.answered ?? answered;
    return outcome.hasWaited;
  };
  if (awaitsIdle) await wasBusy();
  // It may come to hold midway through more work, as when a spinner goes before the next request.
  const isPremature = awaitsIdle && !looksOnce ? wasBusy : undefined;
  try {
    await until(
      tab,
      deadline,
      () => attemptLocated(tab, deadline, locator, 'expect', claim),
      isPremature,
    );
  } catch (error) {
    if (answered && error instanceof CallFailure)
      error.failure.details.push(`It was judged after the answer to ${answered}.`);
    throw error;
  }
  if (canBeSeen) tab.actions.noteSeen(assertion);
}
