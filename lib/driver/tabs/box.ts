import type { Locator } from '../../bridge/locator';
import type { Box } from '../../bridge/records';
import type { Frame } from '../model/frame';
import type { Tab } from '../model/tab';
import type { Deadline } from '../waiting/deadline';
import { attempt, until } from '../waiting/until';
import { untilLocated } from '../waiting/until-located';

/** The box in the top page that holds a box in a frame, however the frame is turned. */
export function boxInTopPage(frame: Frame, box: Box): Box {
  if (!frame.parent) return box;
  const corners = [box.x, box.x + box.width].flatMap((x) =>
    [box.y, box.y + box.height].map((y) => frame.pointIn(frame.tab.top, { x, y })),
  );
  const [xs, ys] = [corners.map(({ x }) => x), corners.map(({ y }) => y)];
  const [x, y] = [Math.min(...xs), Math.min(...ys)];
  return { x, y, width: Math.max(...xs) - x, height: Math.max(...ys) - y };
}

/** Learns where each of a locator's frames lies in the page around it. */
export async function placeFrames(
  frames: Frame[],
  deadline: Deadline,
  locator: Locator,
): Promise<void> {
  for (const [depth, steps] of locator.frames.entries()) {
    const outer = frames[depth] as Frame;
    (frames[depth + 1] as Frame).placement = await until(outer.tab, deadline, () =>
      attempt(outer, deadline, 'placeFrame', { steps }),
    );
  }
}

/** Where an element is in the tab's window, in whichever frame it is. */
export async function boxInWindow(tab: Tab, deadline: Deadline, locator: Locator): Promise<Box> {
  const { result, frames, frame } = await untilLocated(tab, deadline, locator, 'box', {});
  await placeFrames(frames, deadline, locator);
  return boxInTopPage(frame, result);
}
