import type { ScreenshotMatch } from '../../bridge/calls';
import type { Locator } from '../../bridge/locator';
import { shorten } from '../../base/text/shorten';
import type { Box } from '../../bridge/records';
import type { Frame } from '../model/frame';
import type { Tab } from '../model/tab';
import { boxInTopPage, placeFrames } from '../tabs/box';
import { capture, exposedBox } from '../tabs/screenshot';
import { awaitBrowser } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';
import { framesOf } from '../waiting/frames-of';
import { attempt, type Try } from '../waiting/until';
import { decode, paint, type Picture } from './pictures';
import { useTool } from './use-tool';

const REPLACED = { notYet: { reason: 'the page kept being replaced' }, isTransient: true };

export const framesIn = (tab: Tab): Frame[] =>
  [...tab.user.browser.frames.values()].filter((frame) => frame.tab === tab && !frame.pending);

/** Stops what moves in each of a tab's frames. Gives what has still to load. */
async function hold(tab: Tab, deadline: Deadline, isWhole: boolean): Promise<string | undefined> {
  const holding = framesIn(tab).map((frame) =>
    awaitBrowser(frame, deadline, useTool(frame, 'stillness', 'hold', { isWhole })),
  );
  const inPage = (await Promise.all(holding)).find((answer) => answer?.value)?.value;
  // The page knows nothing of the pictures that its styles ask for.
  const loading = tab.requests.open.find(({ kind }) => kind === 'asset');
  return inPage ?? (loading && shorten(loading.url, 200));
}

/** In the tab's window. */
async function boxesOf(tab: Tab, deadline: Deadline, locator: Locator): Promise<Try<Box[]>> {
  const frames = await framesOf(tab, deadline, locator);
  if (!('done' in frames)) return frames;
  const frame = frames.done.at(-1) as Frame;
  // This refuses a selector that is not valid, in the usual words.
  const counted = await attempt(frame, deadline, 'count', { steps: locator.steps });
  if (!('done' in counted)) return counted;
  await placeFrames(frames.done, deadline, locator);
  const answer = await useTool(frame, 'stillness', 'survey', { steps: locator.steps });
  return answer ? { done: answer.value.boxes.map((box) => boxInTopPage(frame, box)) } : REPLACED;
}

/** One try at a picture with nothing left to load, nothing moving, and the masks painted over. */
export async function stillPicture(
  tab: Tab,
  deadline: Deadline,
  { locator, fullPage, masks }: ScreenshotMatch,
): Promise<Try<Picture>> {
  const loading = await hold(tab, deadline, fullPage || !!locator);
  if (loading) return { notYet: { reason: `${loading} was still loading` } };
  const exposed = locator && (await exposedBox(tab, deadline, locator));
  if (exposed && !('done' in exposed)) return exposed;
  const { box, isInDocument } = exposed?.done ?? { box: undefined, isInDocument: fullPage };
  const covered: Box[] = [];
  for (const mask of masks) {
    const boxes = await boxesOf(tab, deadline, mask);
    if (!('done' in boxes)) return boxes;
    covered.push(...boxes.done);
  }
  const window = (await useTool(tab.top, 'stillness', 'survey', { steps: [] }))?.value;
  if (!window) return REPLACED;
  // Browsers round a part of a pixel in different ways.
  const [x, y] = [Math.floor(box?.x ?? 0), Math.floor(box?.y ?? 0)];
  const clip = box && {
    x,
    y,
    width: Math.ceil(box.x + box.width) - x,
    height: Math.ceil(box.y + box.height) - y,
  };
  const data = await capture(tab, deadline, { format: 'png', fullPage: isInDocument }, clip);
  const picture = decode(Buffer.from(data, 'base64'));
  const { scale, scroll } = window;
  const [left, top] = isInDocument ? scroll : [0, 0];
  for (const mask of covered)
    paint(picture, {
      x: (mask.x + left - Math.max(0, x)) * scale,
      y: (mask.y + top - Math.max(0, y)) * scale,
      width: mask.width * scale,
      height: mask.height * scale,
    });
  return { done: picture };
}
