import { bringToFront } from '../input/bring-to-front';
import { pressKeys } from '../input/press-keys';
import type { Tab } from '../model/tab';
import { BidiError } from '../protocol/bidi';
import { SANDBOX } from '../protocol/page-script';
import { inOwnTab } from '../tabs/open-tab';
import { awaitBrowser } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';
import { settle } from '../waiting/settle';
import { attempt, until } from '../waiting/until';

/** Runs in the page. A browser lets a script copy only just after a person's input. */
function copyNothing(): void {
  const supply = (event: ClipboardEvent): void => {
    event.stopImmediatePropagation();
    event.preventDefault();
    event.clipboardData?.setData('application/x-nothing', ' ');
  };
  window.addEventListener('copy', supply, true);
  document.execCommand('copy');
  window.removeEventListener('copy', supply, true);
}

/**
 * A browser has one clipboard. Before the first input after all who used it have gone, it is
 * emptied, so that no test can pass on what an earlier one copied. With a window, it is the
 * machine's own, and is left alone.
 */
export async function claimClipboard(tab: Tab, deadline: Deadline): Promise<void> {
  const { user, top } = tab;
  const { browser } = user;
  const earlier = [...browser.clipboardUsers];
  if (earlier.includes(user)) return;
  const isStale = earlier.length > 0 && earlier.every(({ isClosed }) => isClosed);
  browser.clipboardUsers = new Set([...earlier.filter(({ isClosed }) => !isClosed), user]);
  if (!isStale || browser.isHeaded) return;
  await settle(top, deadline);
  const command = tab.bidi.send('script.callFunction', {
    functionDeclaration: String(copyNothing),
    target: { context: top.id, sandbox: SANDBOX },
    awaitPromise: false,
    userActivation: true,
  });
  await awaitBrowser(top, deadline, command).catch((error: unknown) => {
    if (!(error instanceof BidiError)) throw error;
  });
}

/** Pastes into a tab of its own, which needs no permission and works whatever the page's origin. */
export async function readClipboard({ user }: Tab, deadline: Deadline): Promise<string> {
  return inOwnTab(user, async (tab) => {
    await bringToFront(tab);
    await claimClipboard(tab, deadline);
    const keys = await until(tab, deadline, () => attempt(tab.top, deadline, 'awaitPaste', {}));
    await pressKeys(tab, deadline, keys);
    return until(tab, deadline, () => attempt(tab.top, deadline, 'pastedText', {}));
  });
}
