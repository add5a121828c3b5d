import { within } from '../../base/within';
import type { Locator, LocatorStep } from '../../bridge/locator';
import type { OutlineEntry, OutlineView } from '../../bridge/records';
import type { Sighting } from '../../page/tools/outline/changes';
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

/** What each frame showed when its changes were last asked for. */
const sightings = new WeakMap<Frame, Sighting[] | undefined>();

/** Gives nothing if the page went away meanwhile. */
export async function outlineFrame(
  frame: Frame,
  { frames, steps }: Locator,
  view?: OutlineView,
): Promise<OutlineEntry[] | undefined> {
  const args = { steps, view, carried: view?.of === 'changes' ? sightings.get(frame) : undefined };
  let answer = await useTool(frame, 'outline', 'outline', args);
  if (typeof answer?.value === 'string') {
    await runInPageRealm(frame, installPropertyReader);
    answer = await useTool(frame, 'outline', 'outline', args);
  }
  if (!answer || typeof answer.value === 'string') return undefined;
  const { frames: inner, value } = answer;
  if (view?.of === 'changes') sightings.set(frame, value.carried);
  const innerView = view?.of === 'content' ? { ...view, from: 0 } : view;
  const entries = value.entries.map(
    async ({ steps: own, holder, frame: index = -1, isUnchanged, ...entry }) => {
      const child = frames.length < DEEPEST_FRAME && inner[index];
      const content = child && { frames: [...frames, own as LocatorStep[]], steps: [] };
      const inside =
        content &&
        (await within(
          FRAME_TIME,
          outlineFrame(child, content, innerView).catch(() => []),
        ));
      if (isUnchanged && !(inside && inside.length > 0)) return [];
      return [
        {
          ...entry,
          ...(own && { locator: { frames, steps: own } }),
          ...(holder && { holder: { frames, steps: holder } }),
        },
        ...(inside || []).map((one) => ({ ...one, depth: one.depth + entry.depth + 1 })),
      ];
    },
  );
  return (await Promise.all(entries)).flat();
}

/** The outline of a page or of a match. */
export async function outline(
  tab: Tab,
  deadline: Deadline,
  { locator, view }: { locator: Locator; view?: OutlineView },
): Promise<OutlineEntry[]> {
  return until<OutlineEntry[]>(tab, deadline, async () => {
    const found = await (locator.steps.length > 0
      ? attemptLocated(tab, deadline, locator, 'read', { reading: { of: 'visible' } })
      : attemptLocated(tab, deadline, locator, 'readyState', {}));
    if (!('done' in found)) return found;
    const outlining = outlineFrame(found.done.frame, locator, view);
    const entries = await deadline.race(outlining, 'the page had not answered');
    return entries
      ? { done: entries }
      : { notYet: { reason: 'the page kept navigating' }, isTransient: true };
  });
}
