import type { FailureEvidence } from '../../bridge/records';
import type { Tab } from '../model/tab';
import { isCalledOff } from '../protocol/called-off';
import { askPage } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';
import { capture } from './screenshot';

function problemsOf({ user }: Tab, since: number): FailureEvidence['problems'] {
  const errors = user.log.errors
    .filter(({ at }) => at >= since)
    .map(({ text, place }) => text.replace(/\s*\n\s*/g, ' ') + (place ? ` (${place})` : ''));
  const requests = user.network.log.exchanges
    .filter(({ sentAt }) => sentAt >= since)
    .flatMap(({ record: { method, url, status = 0, error } }) => {
      // A page drops the requests that it no longer needs.
      const hasFailed = status >= 400 || (error && !isCalledOff(error));
      return hasFailed ? `${status || error} ${method} ${url}` : [];
    });
  return { errors: [...new Set(errors)], requests: [...new Set(requests)] };
}

/** Collects a screenshot, the HTML and the logs of a tab. A crashed or looping page gives less, and no error. */
export async function failureEvidence(
  tab: Tab,
  deadline: Deadline,
  full: boolean,
  since = Infinity,
): Promise<FailureEvidence> {
  const { user, top } = tab;
  const isReachable = !tab.closed && !tab.bidi.closed && !user.stuck && !top.pending;
  const [screenshot, html] = await Promise.all([
    isReachable
      ? capture(tab, deadline, { format: full ? 'png' : 'jpeg' }).catch(() => undefined)
      : undefined,
    isReachable && full
      ? askPage(top, deadline, 'about', { of: 'html' }, { evenIfLeaving: true }).catch(
          () => undefined,
        )
      : undefined,
  ]);
  // Last, so that a page which is slow to outline costs none of the rest.
  const outlining =
    html &&
    import('../tools/outline.js').then(({ outlineFrame }) =>
      outlineFrame(top, { frames: [], steps: [] }),
    );
  const outline = outlining && (await deadline.race(outlining, '').catch(() => undefined));
  const failed = user.network.log.requests.filter(
    ({ status, error }) => error ?? (!status || status >= 400),
  );
  return {
    url: top.url,
    screenshot,
    html: html && 'done' in html ? html.done : undefined,
    outline,
    problems: problemsOf(tab, Math.min(since, top.navigatedAt)),
    console: full ? user.log.lines : [],
    // Headers and bodies can hold credentials.
    failedRequests: full
      ? failed.map((request) => ({ ...request, headers: {}, body: undefined }))
      : [],
  };
}
