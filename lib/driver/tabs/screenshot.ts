import type { Shot } from '../../bridge/calls';
import type { Box } from '../../bridge/records';
import { exposeThroughFrames } from '../input/through-frames';
import type { Frame } from '../model/frame';
import type { Tab } from '../model/tab';
import { awaitBrowser } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';
import { until } from '../waiting/until';
import { untilLocated } from '../waiting/until-located';
import { boxInTopPage } from './box';

export async function capture(
  tab: Tab,
  deadline: Deadline,
  { format, fullPage }: Shot,
  box?: Box,
): Promise<string> {
  const command = tab.bidi.send('browsingContext.captureScreenshot', {
    context: tab.top.id,
    origin: fullPage ? 'document' : 'viewport',
    format: { type: `image/${format}` },
    ...(box && { clip: { type: 'box', ...box } }),
  });
  return (await awaitBrowser(tab.top, deadline, command)).data;
}

/** An image of the window, the whole page or one element, in base 64. */
export async function screenshot(tab: Tab, deadline: Deadline, shot: Shot): Promise<string> {
  const { locator } = shot;
  if (!locator) {
    await untilLocated(tab, deadline, { frames: [], steps: [] }, 'readyState', {});
    return capture(tab, deadline, shot);
  }
  const inFrame = locator.frames.length > 0;
  const { result: box, frames } = await untilLocated(tab, deadline, locator, 'measure', {
    inFrame,
  });
  if (!inFrame) return capture(tab, deadline, { ...shot, fullPage: true }, box);
  const middle = { x: box.x + box.width / 2, y: box.y + box.height / 2 };
  await until(tab, deadline, () => exposeThroughFrames(frames, deadline, locator, middle, false));
  return capture(tab, deadline, shot, boxInTopPage(frames.at(-1) as Frame, box));
}
