import { confirmValues } from '../actions/confirm-values';
import { CallFailure } from '../call-failure';
import type { Tab } from '../model/tab';
import type { Deadline } from '../waiting/deadline';
import { waitForIdle } from '../waiting/wait-for-idle';

/** Waits for each tab that has had an action since it was last idle. Gives what ran out, if any wait did. */
export async function waitForAllTabs(tabs: Tab[], deadline: Deadline): Promise<string | undefined> {
  const end = Date.now() + deadline.wait;
  let note: string | undefined;
  for (const tab of tabs) {
    if (tab.closed || tab.user.stuck || tab.actions.hasBeenIdleFor('look')) continue;
    // A page that has closed, crashed or hung has nothing more to show.
    const outcome = await waitForIdle(tab, deadline, { purpose: 'look', end }).catch(() => {});
    note ??= outcome?.note;
  }
  return note;
}

/** Says so if a timer that an action has set undoes its value. */
export async function findUndoneValue(
  tabs: Tab[],
  deadline: Deadline,
): Promise<string | undefined> {
  for (const tab of tabs) {
    try {
      if (!tab.closed) await confirmValues(tab, deadline, { waits: true });
    } catch (error) {
      // A page that has hung or gone has undone nothing.
      const isRefusal = error instanceof CallFailure && !error.failure.timedOut;
      if (isRefusal && !tab.closed && !tab.bidi.closed) return error.message;
    }
  }
  return undefined;
}
