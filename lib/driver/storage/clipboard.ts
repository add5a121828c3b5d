import { CallFailure } from '../call-failure';
import { bringToFront } from '../input/bring-to-front';
import { pressKeys } from '../input/press-keys';
import type { Tab } from '../model/tab';
import { inOwnTab } from '../tabs/open-tab';
import { claimDesktop, copyIn } from '../users/desktop';
import { awaitBrowser } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';
import { attempt, until } from '../waiting/until';

/** Pastes into a tab of its own, which needs no permission and works whatever the page's origin. */
const paste = ({ user }: Tab, deadline: Deadline, copied?: string): Promise<string> =>
  inOwnTab(user, async (tab) => {
    await bringToFront(tab);
    await claimDesktop(tab, deadline);
    const keys = await until(tab, deadline, () => attempt(tab.top, deadline, 'awaitPaste', {}));
    if (copied !== undefined) await awaitBrowser(tab.top, deadline, copyIn(tab, copied));
    await pressKeys(tab, deadline, keys);
    return until(tab, deadline, () => attempt(tab.top, deadline, 'pastedText', {}));
  });

export const readClipboard = (tab: Tab, deadline: Deadline): Promise<string> =>
  paste(tab, deadline);

export async function setClipboard(tab: Tab, deadline: Deadline, text: string): Promise<void> {
  // A textarea keeps line ends as "\n".
  if ((await paste(tab, deadline, text)) !== text.replace(/\r\n?/g, '\n'))
    throw new CallFailure('a paste then gave another text');
}
