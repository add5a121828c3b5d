import { done, type Answer } from './answer';
import { afterQueuedTasks, countOfLaterWork, nextFrame, whenIdle } from './dom/changes';
import type { Attempt } from './reaching/target';

let laterWorkSeen: number | undefined;

/** In how many milliseconds the page will go to another by a refresh, if it will. */
function refreshIn(header: string | undefined): number | null {
  const content = document.querySelector('meta[http-equiv=refresh i]')?.getAttribute('content');
  const [, seconds, address] =
    /^\s*(\d+)[\d.]*\s*[;,]\s*(?:url\s*=\s*)?['"]?([^'"]+)/i.exec(header ?? content ?? '') ?? [];
  // A page that only reloads itself is polling.
  if (!address || URL.parse(address, document.baseURI)?.href === location.href) return null;
  const [timing] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  const left = Number(seconds) * 1000 - (performance.now() - (timing?.loadEventEnd ?? 0));
  return left < -1000 ? null : Math.max(0, left);
}

/** Answers once the page has run what is waiting, and drawn if it has asked to or `draws` is set. */
export async function turn(
  args: { draws: boolean; refresh?: string },
  attempt: Attempt,
): Promise<Answer<{ refreshIn: number | null }>> {
  if (attempt.runsScripts) {
    await whenIdle();
    const laterWork = countOfLaterWork();
    if (args.draws || laterWork !== laterWorkSeen) {
      await nextFrame();
      // Code often waits for a frame twice, to be sure that the first has been drawn.
      if (countOfLaterWork() !== laterWork) await nextFrame();
      await afterQueuedTasks();
      await whenIdle();
    }
    laterWorkSeen = countOfLaterWork();
  }
  return done({ refreshIn: refreshIn(args.refresh) });
}
