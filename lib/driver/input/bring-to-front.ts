import type { Tab } from '../model/tab';

/** Where that matters, puts a tab's window in front for the input that follows. */
export async function bringToFront(tab: Tab): Promise<void> {
  const { browser } = tab.user;
  if (!browser.traits.hasOneFocus || browser.inFront === tab) return;
  browser.inFront = tab;
  const activate = (): Promise<unknown> =>
    browser.bidi.send('browsingContext.activate', { context: tab.top.id });
  // Firefox waits for the tab that was in front to be hidden, and fails if that closes instead.
  await activate().catch(activate);
}
