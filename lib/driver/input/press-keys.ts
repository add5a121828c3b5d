import type { Frame } from '../model/frame';
import type { Tab } from '../model/tab';
import { takeHandover } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';
import { settle, settleAfterInput } from '../waiting/settle';
import { attempt, until } from '../waiting/until';
import { chordInput } from './keyboard';
import { sendInput } from './send-input';

/** Firefox passes keys on to a frame only within a process. */
async function receiverIn(frame: Frame, deadline: Deadline): Promise<Frame> {
  const { browser } = frame.tab.user;
  const hasFrames = [...browser.frames.values()].some(({ parent }) => parent === frame);
  if (browser.traits.routesMouseFromTop || !hasFrames) return frame;
  const isInFrame = await until(frame.tab, deadline, () =>
    attempt(frame, deadline, 'focusedFrame', {}),
  );
  const [window] = isInFrame ? await takeHandover(frame, deadline) : [];
  return window?.type === 'window'
    ? receiverIn(browser.frameFor(window.value.context, frame), deadline)
    : frame;
}

/** Presses keys wherever the focus is. */
export async function pressKeys(tab: Tab, deadline: Deadline, keys: string[]): Promise<void> {
  await settle(tab.top, deadline);
  tab.assertOpen();
  await sendInput(await receiverIn(tab.top, deadline), deadline, chordInput(keys));
  await settleAfterInput([tab.top], deadline, true);
}
