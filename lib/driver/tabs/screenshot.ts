import type { Shot } from '../../bridge/calls';
import { exposeThroughFrames } from '../input/through-frames';
import type { Tab } from '../model/tab';
import { awaitBrowser } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';
import { until } from '../waiting/until';
import { untilLocated } from '../waiting/until-located';

export async function capture(
  tab: Tab,
  deadline: Deadline,
  { format, fullPage }: Shot,
  box?: { x: number; y: number; width: number; height: number },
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
  const [halfWidth, halfHeight] = [box.width / 2, box.height / 2];
  const middle = { x: box.x + halfWidth, y: box.y + halfHeight };
  const { x, y } = await until(tab, deadline, () =>
    exposeThroughFrames(frames, deadline, locator, middle, false),
  );
  return capture(tab, deadline, shot, { ...box, x: x - halfWidth, y: y - halfHeight });
}
