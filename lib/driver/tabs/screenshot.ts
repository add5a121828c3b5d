import type { Shot } from '../../bridge/calls';
import type { Locator } from '../../bridge/locator';
import type { Box } from '../../bridge/records';
import { exposeThroughFrames } from '../input/through-frames';
import type { Frame } from '../model/frame';
import type { Tab } from '../model/tab';
import { awaitBrowser } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';
import { framesOf } from '../waiting/frames-of';
import { attempt, until, type Try } from '../waiting/until';
import { untilLocated } from '../waiting/until-located';
import { boxInTopPage } from './box';

export async function capture(
  tab: Tab,
  deadline: Deadline,
  { format, fullPage }: Shot,
  box?: Box,
): Promise<string> {
  const command = tab.screenshot({
    origin: fullPage ? 'document' : 'viewport',
    format: { type: `image/${format}` },
    ...(box && { clip: { type: 'box', ...box } }),
  });
  return (await awaitBrowser(tab.top, deadline, command)).data;
}

/** Brings an element into view. Its box is from the document's corner or, if it is in a frame, the window's. */
export async function exposedBox(
  tab: Tab,
  deadline: Deadline,
  locator: Locator,
): Promise<Try<{ box: Box; isInDocument: boolean }>> {
  const frames = await framesOf(tab, deadline, locator);
  if (!('done' in frames)) return frames;
  const frame = frames.done.at(-1) as Frame;
  const inFrame = locator.frames.length > 0;
  const measured = await attempt(frame, deadline, 'measure', { steps: locator.steps, inFrame });
  if (!('done' in measured)) return measured;
  const box = measured.done;
  const middle = { x: box.x + box.width / 2, y: box.y + box.height / 2 };
  const exposed = await exposeThroughFrames(frames.done, deadline, locator, middle, false);
  if (!('done' in exposed)) return exposed;
  return { done: { box: boxInTopPage(frame, box), isInDocument: !inFrame } };
}

/** An image of the window, the whole page or one element, in base 64. */
export async function screenshot(tab: Tab, deadline: Deadline, shot: Shot): Promise<string> {
  const { locator } = shot;
  if (!locator) {
    await untilLocated(tab, deadline, { frames: [], steps: [] }, 'readyState', {});
    return capture(tab, deadline, shot);
  }
  const { box, isInDocument } = await until(tab, deadline, () =>
    exposedBox(tab, deadline, locator),
  );
  return capture(tab, deadline, { ...shot, fullPage: isInDocument }, box);
}
