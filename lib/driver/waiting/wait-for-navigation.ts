import { within } from '../../base/within';
import type { Frame } from '../model/frame';
import { askPage } from './ask-page';
import type { Deadline } from './deadline';

const RECHECK_INTERVAL = 250;

const ERROR_PAGE_PATIENCE = 2000;
const REQUEST_PATIENCE = 3000;

/**
 * Firefox says nothing of a navigation that is stopped before its request. Chromium can be late to
 * report a request, but its page does not answer while a navigation is really pending.
 */
async function dropIfNeverRequested(frame: Frame, deadline: Deadline): Promise<void> {
  const { pending } = frame;
  if (!pending || pending.hasRequest || Date.now() - pending.since < REQUEST_PATIENCE) return;
  const answer = await within(
    RECHECK_INTERVAL,
    askPage(frame, deadline, 'readyState', {}, { evenIfLeaving: true }),
  );
  if (answer && 'done' in answer && frame.pending === pending && !pending.hasRequest)
    frame.pending = undefined;
}

function whyStuck(frame: Frame): string {
  if (frame.pending) return `the server had not answered ${frame.pending.url}`;
  const [request] = frame.tab.user.network.log.unanswered();
  return `the page had not finished loading${request ? ` (it was waiting for ${request})` : ''}`;
}

/**
 * Waits out the frame's navigation. A page that has arrived but does not finish loading is used
 * as it is after `loadPatience`.
 */
export async function waitForNavigation(
  frame: Frame,
  deadline: Deadline,
  loadPatience = deadline.wait,
): Promise<void> {
  const { tab } = frame;
  const hasArrived = (): boolean =>
    !frame.pending && frame.loadingSince === undefined && frame.failedAt === undefined;
  if (hasArrived()) return;
  await deadline.paused('a navigation', async () => {
    while (!hasArrived() && !tab.closed) {
      const waited = tab.changes.until(() => hasArrived() || tab.closed, RECHECK_INTERVAL);
      if (await deadline.race(waited, () => whyStuck(frame))) break;
      if (Date.now() - (frame.failedAt ?? Infinity) > ERROR_PAGE_PATIENCE)
        frame.failedAt = undefined;
      await dropIfNeverRequested(frame, deadline);
      const since = frame.loadingSince;
      if (frame.pending || since === undefined) continue;
      // No load event comes for a page whose loading was stopped, as by starting a download.
      const state = await askPage(frame, deadline, 'readyState', {});
      const isOver =
        ('done' in state && state.done === 'complete') || Date.now() - since > loadPatience;
      if (isOver && frame.loadingSince === since) frame.loadingSince = undefined;
    }
  });
}

/** Waits for what an action has started: queued tasks, then navigations of its frame and the frames around it. */
export async function waitAfterInput(
  frames: Frame[],
  deadline: Deadline,
  flush: boolean,
): Promise<void> {
  for (const frame of frames.toReversed()) {
    if (frame.gone || frame.tab.closed) continue;
    const isActor = frame === frames.at(-1);
    if (!frame.pending && (flush || !isActor))
      await askPage(frame, deadline, 'flush', {}, { evenIfLeaving: true });
    await waitForNavigation(frame, deadline);
  }
}
