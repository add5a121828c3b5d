import type { Tab } from '../model/tab';
import type { User } from '../model/user';

export async function openTab(user: User): Promise<Tab> {
  const { userContext, browser } = user;
  // A window of its own, since a tab behind another is throttled and cannot be photographed.
  const { context } = await browser.bidi.send('browsingContext.create', {
    type: 'window',
    userContext,
  });
  return browser.tabFor(context, user);
}

/** Works in a tab that the test never sees, and whose requests reach no server. */
export async function inOwnTab<T>(user: User, work: (tab: Tab) => Promise<T>): Promise<T> {
  const tab = await openTab(user);
  user.tabs.splice(user.tabs.indexOf(tab), 1);
  user.network.blankTabs.add(tab.top.id);
  try {
    return await work(tab);
  } finally {
    await tab.bidi.send('browsingContext.close', { context: tab.top.id });
  }
}
