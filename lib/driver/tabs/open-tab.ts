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
