import type { Shot } from '../../bridge/calls';
import { awaitBrowser } from '../waiting/ask-page';
import type { Budget } from '../waiting/deadline';
import { exposeThroughFrames } from '../input/guarded-input';
import type { Tab } from '../model/tab';
import { until, untilLocated } from '../waiting/until';

export async function capture(
  tab: Tab,
  budget: Budget,
  { format, fullPage }: Shot,
  box?: { x: number; y: number; width: number; height: number },
): Promise<string> {
  const command = tab.bidi.send('browsingContext.captureScreenshot', {
    context: tab.top.id,
    origin: fullPage ? 'document' : 'viewport',
    format: { type: `image/${format}` },
    ...(box && { clip: { type: 'box', ...box } }),
  });
  return (await awaitBrowser(tab.top, budget, command)).data;
}

/** An image of the window, the whole page or one element, in base 64. */
export async function screenshot(tab: Tab, budget: Budget, shot: Shot): Promise<string> {
  const { locator } = shot;
  if (!locator) {
    await untilLocated(tab, budget, { frames: [], steps: [] }, 'readyState', {});
    return capture(tab, budget, shot);
  }
  const inFrame = locator.frames.length > 0;
  const { result: box, frames } = await untilLocated(tab, budget, locator, 'measure', { inFrame });
  if (!inFrame) return capture(tab, budget, { ...shot, fullPage: true }, box);
  const [halfWidth, halfHeight] = [box.width / 2, box.height / 2];
  const middle = { x: box.x + halfWidth, y: box.y + halfHeight };
  const { x, y } = await until(tab, budget, () =>
    exposeThroughFrames(frames, budget, locator, middle, false),
  );
  return capture(tab, budget, shot, { ...box, x: x - halfWidth, y: y - halfHeight });
}
