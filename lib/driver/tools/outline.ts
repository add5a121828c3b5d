import { within } from '../../base/within';
import type { Locator, LocatorStep } from '../../bridge/locator';
import type { OutlineEntry } from '../../bridge/records';
import type { Frame } from '../model/frame';
import type { Tab } from '../model/tab';
import { installPropertyReader } from '../page-realm/property-reader';
import { runInPageRealm } from '../page-realm/run-in-page-realm';
import type { Deadline } from '../waiting/deadline';
import { until } from '../waiting/until';
import { attemptLocated } from '../waiting/until-located';
import { useTool } from './use-tool';

const DEEPEST_FRAME = 5;
/** A frame that is stuck, such as an advert's, is listed without its content. */
const FRAME_TIME = 1000;

/** Gives nothing if the page went away meanwhile. */
export async function outlineFrame(
  frame: Frame,
  { frames, steps }: Locator,
): Promise<OutlineEntry[] | undefined> {
  let answer = await useTool(frame, 'outline', 'outline', { steps });
  if (typeof answer?.value === 'string') {
    await runInPageRealm(frame, installPropertyReader);
    answer = await useTool(frame, 'outline', 'outline', { steps });
  }
  if (!answer || typeof answer.value === 'string') return undefined;
  const { frames: inner, value } = answer;
  const entries = value.map(async ({ steps: own, frame: index = -1, ...entry }) => {
    const child = frames.length < DEEPEST_FRAME && inner[index];
    const content = child && { frames: [...frames, own as LocatorStep[]], steps: [] };
    const inside =
      content &&
      (await within(
        FRAME_TIME,
        outlineFrame(child, content).catch(() => []),
      ));
    return [
      { ...entry, ...(own && { locator: { frames, steps: own } }) },
      ...(inside || []).map((one) => ({ ...one, depth: one.depth + entry.depth + 1 })),
    ];
  });
  return (await Promise.all(entries)).flat();
}

/** The outline of a page or of a match. */
export async function outline(
  tab: Tab,
  deadline: Deadline,
  { locator }: { locator: Locator },
): Promise<OutlineEntry[]> {
  return until<OutlineEntry[]>(tab, deadline, async () => {
    const found = await (locator.steps.length > 0
      ? attemptLocated(tab, deadline, locator, 'read', { reading: { of: 'visible' } })
      : attemptLocated(tab, deadline, locator, 'readyState', {}));
    if (!('done' in found)) return found;
    const outlining = outlineFrame(found.done.frame, locator);
    const entries = await deadline.race(outlining, 'the page had not answered');
    return entries
      ? { done: entries }
      : { notYet: { reason: 'the page kept navigating' }, isTransient: true };
  });
}
