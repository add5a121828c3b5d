import type { Snapshot } from '../../bridge/records';
import type { Tab } from '../model/tab';
import { askPage } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';
import { capture } from './screenshot';

/** What can be had of a tab as it is now. A crashed or looping page gives less, and no error. */
export async function snapshot(tab: Tab, deadline: Deadline, full: boolean): Promise<Snapshot> {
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
  const failed = user.network.log.requests.filter(
    ({ status, error }) => error ?? (!status || status >= 400),
  );
  return {
    url: top.url,
    screenshot,
    html: html && 'done' in html ? html.done : undefined,
    console: full ? user.console : [],
    // Headers and bodies can hold credentials.
    failedRequests: full
      ? failed.map((request) => ({ ...request, headers: {}, body: undefined }))
      : [],
  };
}
