import type { Tab } from '../model/tab';
import { DEFAULT_VIEWPORT } from '../default-viewport';

/** More than any browser's tabs, address bar and borders take. */
const [TRIM_WIDTH, TRIM_HEIGHT] = [20, 150];

/** Makes a window large enough for its page, whose size is fixed. Not every browser can. */
async function fitWindow({ bidi, top, user }: Tab): Promise<void> {
  const { width, height } = user.settings.viewport ?? DEFAULT_VIEWPORT;
  try {
    const { contexts } = await bidi.send('browsingContext.getTree', { root: top.id, maxDepth: 0 });
    await bidi.send('browser.setClientWindowState', {
      clientWindow: contexts[0]?.clientWindow ?? '',
      state: 'normal',
      width: width + TRIM_WIDTH,
      height: height + TRIM_HEIGHT,
    });
  } catch {
    // The person can resize it.
  }
}

/** Firefox starts with a blank window, in which nothing would be recorded. */
async function closeOtherWindows({ bidi, user }: Tab): Promise<void> {
  const { contexts } = await bidi.send('browsingContext.getTree', { maxDepth: 0 });
  for (const { context, userContext } of contexts)
    if (!user.browser.users.has(userContext)) await bidi.send('browsingContext.close', { context });
}

/** Makes a tab's window the one that a person sees and types in. */
export async function presentWindow(tab: Tab): Promise<void> {
  await Promise.allSettled([fitWindow(tab), closeOtherWindows(tab)]);
  tab.bidi.tell('browsingContext.activate', { context: tab.top.id });
}
