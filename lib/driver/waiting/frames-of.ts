import type { Locator } from '../../bridge/locator';
import type { Frame } from '../model/frame';
import type { Tab } from '../model/tab';
import { takeRemoteNodes } from './ask-page';
import type { Deadline } from './deadline';
import { attempt, type Try } from './until';

/** The frames that lead to a locator's elements: the tab's own first, and theirs last. */
export async function framesOf(
  tab: Tab,
  deadline: Deadline,
  locator: Locator,
): Promise<Try<Frame[]>> {
  const frames = [tab.top];
  for (const steps of locator.frames) {
    const parent = frames.at(-1) as Frame;
    const found = await attempt(parent, deadline, 'findFrame', { steps });
    if (!('done' in found)) return found;
    const [window] = await takeRemoteNodes(parent, deadline);
    const notLoaded = { notYet: { reason: 'its frame had not loaded' }, isTransient: true };
    if (window?.type !== 'window') return notLoaded;
    const frame = tab.user.browser.frameFor(window.value.context, parent);
    if (found.done.hasSource) {
      // Each frame starts with a blank document, in which everything would seem absent.
      const url = await attempt(frame, deadline, 'about', { of: 'url' });
      if (!('done' in url))
        return { ...notLoaded, notYet: { ...notLoaded.notYet, details: url.notYet.details } };
      if (url.done === 'about:blank') return notLoaded;
    }
    frames.push(frame);
  }
  return { done: frames };
}
