import type { Tab } from '../model/tab';
import { SANDBOX } from '../protocol/page-script';
import { awaitBrowser } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';
import { waitForNavigation } from '../waiting/wait-for-navigation';

/** Runs in the page. A browser lets a script copy only just after a person's input. */
function copy(text: string): void {
  const supply = (event: ClipboardEvent): void => {
    event.stopImmediatePropagation();
    event.preventDefault();
    event.clipboardData?.setData(text ? 'text/plain' : 'application/x-nothing', text || ' ');
  };
  // With nothing selected, WebKit copies only if this is cancelled.
  const allow = (event: Event): void => event.preventDefault();
  window.addEventListener('beforecopy', allow, true);
  window.addEventListener('copy', supply, true);
  document.execCommand('copy');
  window.removeEventListener('beforecopy', allow, true);
  window.removeEventListener('copy', supply, true);
}

/** Puts a text on the clipboard or, given none, empties it. */
export const copyIn = ({ bidi, top }: Tab, text: string): Promise<unknown> =>
  bidi.send('script.callFunction', {
    functionDeclaration: String(copy),
    arguments: [{ type: 'string', value: text }],
    target: { context: top.id, sandbox: SANDBOX },
    awaitPromise: false,
    userActivation: true,
  });

/**
 * A browser has one clipboard and one screen. Before the first page or input after all who used them
 * have gone, they are reset, so that no test can pass on what an earlier one left. With a window, they
 * are the machine's own, and are left alone.
 */
export async function claimDesktop(tab: Tab, deadline: Deadline): Promise<void> {
  const { user, top } = tab;
  const { browser } = user;
  const earlier = [...browser.desktopUsers];
  if (earlier.includes(user)) return;
  const isStale = earlier.length > 0 && earlier.every(({ isClosed }) => isClosed);
  browser.desktopUsers = new Set([...earlier.filter(({ isClosed }) => !isClosed), user]);
  if (!isStale || browser.isHeaded) return;
  await waitForNavigation(top, deadline);
  const command = copyIn(tab, '');
  const turning = tab.bidi.send('specford:screen.turnBack', { context: top.id });
  await awaitBrowser(top, deadline, Promise.allSettled([command, turning]));
}
