import type { WorkQuestion, WorkReport } from '../../bridge/work';
import { done, type Answer } from '../answer';
import type { Attempt } from '../reaching/target';
import { reportOfWork } from './ask-observer';
import { flushAndDraw } from './draw';

export interface PageSurvey {
  /** One, or one from each side of a frame. `null` where scripts run with no observer. */
  reports: WorkReport[] | null;
  /** In how many milliseconds the page will go to another by a refresh, if it will. */
  refreshIn: number | null;
}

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

/**
 * What the page has open. With `draws` it gets a frame, since the browser then calls observers of
 * size and intersection, and sends scroll events, which no script is seen to have asked for.
 */
export async function survey(
  { draws, refresh, ...question }: WorkQuestion & { draws: boolean; refresh?: string },
  attempt: Attempt,
): Promise<Answer<PageSurvey>> {
  if (!attempt.runsScripts) return done({ reports: [], refreshIn: refreshIn(refresh) });
  const reports = [reportOfWork(question)];
  if (draws) {
    await flushAndDraw();
    reports.push(reportOfWork(question));
  }
  const isObserved = reports.every((report) => !!report);
  return done({ reports: isObserved ? reports : null, refreshIn: refreshIn(refresh) });
}
