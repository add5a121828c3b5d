import { setTimeout as delay } from 'node:timers/promises';
import { RECHECK_INTERVAL } from '../idle/timings';
import type { Frame } from '../model/frame';
import type { Tab } from '../model/tab';
import { askPage } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';

/**
 * Fails if a timer has undone a value that an action set in the tab. With `waits`, those timers fire first. The frame
 * `except` is about to take aim, and checks its own then.
 */
export async function confirmValues(
  tab: Tab,
  deadline: Deadline,
  { waits = false, except }: { waits?: boolean; except?: Frame } = {},
): Promise<void> {
  const end = Date.now() + (waits ? deadline.wait : 0);
  for (const frame of tab.user.browser.framesOf(tab)) {
    while (frame.watchesValues && frame !== except && !frame.pending && !tab.user.stuck) {
      const response = await askPage(frame, deadline, 'confirmValues', { waits: Date.now() < end });
      if (!('notYet' in response) || Date.now() > end + RECHECK_INTERVAL) break;
      await delay(RECHECK_INTERVAL);
    }
  }
}
