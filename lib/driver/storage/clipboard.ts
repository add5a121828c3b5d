import { bringToFront } from '../input/bring-to-front';
import { pressKeys } from '../input/press-keys';
import type { Tab } from '../model/tab';
import { inOwnTab } from '../tabs/open-tab';
import { claimDesktop } from '../users/desktop';
import type { Deadline } from '../waiting/deadline';
import { attempt, until } from '../waiting/until';

/** Pastes into a tab of its own, which needs no permission and works whatever the page's origin. */
export async function readClipboard({ user }: Tab, deadline: Deadline): Promise<string> {
  return inOwnTab(user, async (tab) => {
    await bringToFront(tab);
    await claimDesktop(tab, deadline);
    const keys = await until(tab, deadline, () => attempt(tab.top, deadline, 'awaitPaste', {}));
    await pressKeys(tab, deadline, keys);
    return until(tab, deadline, () => attempt(tab.top, deadline, 'pastedText', {}));
  });
}
