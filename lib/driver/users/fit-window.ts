import type { Tab } from '../model/tab';
import { DEFAULT_VIEWPORT } from './emulate';

/** More than any browser's tabs, address bar and borders take. */
const [TRIM_WIDTH, TRIM_HEIGHT] = [20, 150];

/** Makes a window large enough for its page, whose size is fixed. Not every browser can. */
export async function fitWindow({ bidi, top, user }: Tab): Promise<void> {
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
