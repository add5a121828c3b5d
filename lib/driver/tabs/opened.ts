import { mkdtempSync, renameSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { messageOf } from '../../base/message-of';
import type { Download } from '../../bridge/records';
import { CallFailure } from '../call-failure';
import type { Tab } from '../model/tab';
import type { User } from '../model/user';
import type { Deadline } from '../waiting/deadline';
import { attempt, until } from '../waiting/until';

async function awaitStart<T>(
  user: User,
  deadline: Deadline,
  find: () => T | undefined,
  none: string,
): Promise<T> {
  // Until its response arrives, a slow download is only a request.
  const isBusy = (): boolean => user.tabs.some((tab) => tab.top.pending);
  do await deadline.race(user.changes.until(find, deadline.wait), none);
  while (!find() && isBusy());
  const found = find();
  if (found === undefined) throw new CallFailure(none, { waited: deadline.wait });
  return found;
}

/** Waits for the user's tab with this number to open, and to get its page. */
export async function awaitPopup(opener: Tab, deadline: Deadline, index: number): Promise<number> {
  const { user } = opener;
  const tab = await awaitStart(
    user,
    deadline,
    () => user.tabs[index],
    'no tab or window had opened',
  );
  // A popup starts blank, and its first navigation is not always announced.
  const giveUp = Date.now() + deadline.wait;
  await until(tab, deadline, async () => {
    if (tab.closed) return { done: null };
    const url = await attempt(tab.top, deadline, 'about', { of: 'url' });
    if (!('done' in url)) return url;
    const state = await attempt(tab.top, deadline, 'readyState', {});
    const content = await attempt(tab.top, deadline, 'count', {
      steps: [{ kind: 'find', finder: { by: 'css', expression: 'body *' } }],
    });
    const wasLoaded = async (): Promise<boolean> => {
      const answer =
        url.done !== 'about:blank' && (await attempt(tab.top, deadline, 'wasLoaded', {}));
      return answer && (!('done' in answer) || answer.done);
    };
    const isWritten = 'done' in content && content.done > 0;
    const isLoaded = url.done !== 'about:blank' && 'done' in state && state.done === 'complete';
    const isReady = isLoaded || (isWritten && !(await wasLoaded()));
    if (isReady || Date.now() > giveUp || deadline.waitLeft === 0) return { done: null };
    return { notYet: { reason: 'it was still blank' }, isTransient: true };
  }).catch((error: unknown) => {
    // One that closes as it loads, as a sign-in's last page does, has opened all the same.
    if (!tab.closed) throw error;
  });
  if (tab.hasCrashed) tab.assertOpen();
  return index;
}

export async function awaitDownload(
  { user }: Tab,
  deadline: Deadline,
  index: number,
): Promise<Download> {
  const { session } = user.browser.connection;
  if (session && !session.downloads) {
    throw new CallFailure('the browser behind this endpoint cannot hand over its downloads', {
      details: ['A Selenium Grid can, if it is started with --enable-managed-downloads true.'],
    });
  }
  const download = await awaitStart(
    user,
    deadline,
    () => user.downloads[index],
    'no download had begun',
  );
  const { name, url } = download;
  const ended = user.changes.until(() => download.ended, deadline.timeLeft + 100);
  await deadline.race(ended, `${url} had not finished downloading`);
  if (!download.path) throw new CallFailure(`the download of ${url} was broken off`);
  if (session?.downloads) {
    const fetched = session.downloads.fetch(download.path).catch((error: unknown) => {
      throw new CallFailure(`the endpoint did not hand over ${name}: ${messageOf(error)}`);
    });
    download.path = await deadline.race(fetched, `the endpoint had not handed over ${name}`);
  }
  // The browser's own name for the file is a random one, or has a number put in.
  const path = join(mkdtempSync(join(dirname(download.path), 'd')), basename(name) || 'download');
  renameSync(download.path, path);
  download.path = path;
  return { name, url, path };
}
