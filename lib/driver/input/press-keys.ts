import type { Tab } from '../model/tab';
import type { Deadline } from '../waiting/deadline';
import { settle, settleAfterInput } from '../waiting/settle';
import { chordInput } from './keyboard';
import { sendInput } from './send-input';

/** Presses keys wherever the focus is. */
export async function pressKeys(tab: Tab, deadline: Deadline, keys: string[]): Promise<void> {
  await settle(tab.top, deadline);
  tab.assertOpen();
  await sendInput(tab.top, deadline, chordInput(keys));
  await settleAfterInput([tab.top], deadline, true);
}
