import { askPage } from './ask-page';
import type { Budget } from './budget';
import type { Frame } from './frame';

const RECHECK_INTERVAL = 250;

function whyStuck(frame: Frame): string {
  if (frame.pending) return `the server had not answered ${frame.pending.url}`;
  const [request] = frame.tab.user.network.unanswered();
  return `the page had not finished loading${request ? ` (it was waiting for ${request})` : ''}`;
}

/**
 * Waits out the frame's navigation. A page that has arrived but does not finish loading is used
 * as it is after `loadPatience`.
 */
export async function settle(
  frame: Frame,
  budget: Budget,
  loadPatience = budget.wait,
): Promise<void> {
  const { tab } = frame;
  const isSettled = (): boolean => !frame.pending && frame.loadingSince === undefined;
  if (isSettled()) return;
  await budget.paused(async () => {
    while (!isSettled() && !tab.closed) {
      const waited = tab.changed.until(() => isSettled() || tab.closed, RECHECK_INTERVAL);
      if (await budget.race(waited, () => whyStuck(frame))) break;
      const since = frame.loadingSince;
      if (frame.pending || since === undefined) continue;
      // No load event comes for a page whose loading was stopped, as by starting a download.
      const state = await askPage(frame, budget, 'readyState', {});
      const isOver =
        ('done' in state && state.done === 'complete') || Date.now() - since > loadPatience;
      if (isOver && frame.loadingSince === since) frame.loadingSince = undefined;
    }
  });
}
