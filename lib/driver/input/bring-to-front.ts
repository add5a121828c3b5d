import type { Tab } from '../model/tab';

/** Where that matters, puts a tab's window in front for the input that follows. */
export async function bringToFront(tab: Tab): Promise<void> {
  const { browser } = tab.user;
  if (!browser.traits.hasOneFocus || browser.inFront === tab) return;
  browser.inFront = tab;
  await browser.bidi.send('browsingContext.activate', { context: tab.top.id });
}
