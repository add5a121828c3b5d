import { setTimeout as delay } from 'node:timers/promises';
import { within } from '../../base/within';
import type { Locator } from '../../bridge/locator';
import type { Frame } from '../model/frame';
import type { Tab } from '../model/tab';
import { askPage } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';
import { untilLocated } from '../waiting/until-located';
import { useTool } from './use-tool';

/** A mark is never worth waiting long for. */
const LONGEST_MARKING = 1000;

const highlighted = new Set<Frame>();

export async function clearHighlights(): Promise<void> {
  const clearing = [...highlighted].map((frame) => useTool(frame, 'highlights', 'clear', {}));
  highlighted.clear();
  await within(LONGEST_MARKING, Promise.allSettled(clearing));
}

/** Marks a locator's matches in the page. `lines` describes them or, if there are none, near misses. */
export async function highlightMatches(
  tab: Tab,
  deadline: Deadline,
  { locator, scrolls }: { locator: Locator; scrolls: boolean },
): Promise<{ count: number; lines: string[] }> {
  await clearHighlights();
  const { steps } = locator;
  const { result: count, frame } = await untilLocated(tab, deadline, locator, 'count', {});
  if (count === 0) {
    const misses = await askPage(frame, deadline, 'nearMisses', { steps });
    return { count, lines: 'done' in misses ? misses.done.lines.map((line) => `  ${line}`) : [] };
  }
  highlighted.add(frame);
  const answer = await useTool(frame, 'highlights', 'highlightMatches', { steps, scrolls });
  return { count, lines: answer?.value ?? [] };
}

/**
 * Shows where the mouse is about to go, for long enough to be seen on a page that then leaves.
 * Gives the way to stop.
 */
export const showAims = (tab: Tab, deadline: Deadline, time: number): (() => void) =>
  tab.onAim(async (frame, point) => {
    if (!point) return;
    highlighted.add(frame);
    await deadline.paused('a mark', async () => {
      const highlighting = useTool(frame, 'highlights', 'highlightPoint', {
        point,
        time: 2 * time,
      });
      await within(LONGEST_MARKING, highlighting).catch(() => {});
      await delay(time);
    });
  });
