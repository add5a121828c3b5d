import type { ActionKind } from '../idle/action-history';
import type { Tab } from '../model/tab';

/** Runs something that the page will react to. What it leads to is what later assertions wait for. */
export async function asAction<T>(tab: Tab, kind: ActionKind, work: () => Promise<T>): Promise<T> {
  tab.actions.begin(kind, Date.now());
  if (kind === 'input')
    for (const other of tab.user.browser.tabs)
      if (other !== tab) other.actions.noteActionElsewhere(Date.now());
  try {
    return await work();
  } finally {
    tab.actions.end();
  }
}
