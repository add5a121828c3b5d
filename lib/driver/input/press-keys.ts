// Keys for wherever the focus is.
import { CallFailure } from '../call-failure';
import type { Frame } from '../model/frame';
import type { Tab } from '../model/tab';
import { takeRemoteNodes } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';
import { waitForNavigation, waitAfterInput } from '../waiting/wait-for-navigation';
import { attempt, until } from '../waiting/until';
import { chordInput, keyInput, keysFor, typingInput } from './keyboard';
import { sendInput, type Input } from './send-input';

/** For this many keys, the page runs between each two, as the boxes of a code need to pass the focus on. */
const MOST_KEYS_PACED = 64;

async function focusedFrameIn(frame: Frame, deadline: Deadline): Promise<Frame> {
  const { browser } = frame.tab.user;
  if (![...browser.frames.values()].some(({ parent }) => parent === frame)) return frame;
  const isInFrame = await until(frame.tab, deadline, () =>
    attempt(frame, deadline, 'focusedFrame', {}),
  );
  const [window] = isInFrame ? await takeRemoteNodes(frame, deadline) : [];
  return window?.type === 'window'
    ? focusedFrameIn(browser.frameFor(window.value.context, frame), deadline)
    : frame;
}

async function sendToFocus(tab: Tab, deadline: Deadline, input: Input): Promise<void> {
  await waitForNavigation(tab.top, deadline);
  tab.assertOpen();
  // Firefox passes keys on to a frame only within a process.
  const isPassedOn = tab.user.browser.traits.routesMouseFromTop;
  await sendInput(isPassedOn ? tab.top : await focusedFrameIn(tab.top, deadline), deadline, input);
  await waitAfterInput([tab.top], deadline, true);
}

/** The part of a chord that is still to be pressed, so that a key which is being held stays down. */
export function withoutHeld(tab: Tab, keys: string[]): string[] {
  const free = tab.unheld(keys);
  if (free.length === 0) throw new CallFailure('it is being held down already');
  return free;
}

/** For an action that chooses its own keys. */
export function refuseHeldKeys<Action>(action: Action, { heldKeys }: Tab): Action {
  if (heldKeys.length === 0) return action;
  throw new CallFailure('keys are being held, which would change its own; use type() or click()');
}

export const pressKeys = (tab: Tab, deadline: Deadline, keys: string[]): Promise<void> =>
  sendToFocus(tab, deadline, chordInput(withoutHeld(tab, keys)));

export async function typeText(tab: Tab, deadline: Deadline, text: string): Promise<void> {
  const keys = keysFor(text);
  // The rest goes in runs that end at Tab or Enter.
  const runs = keys
    .splice(MOST_KEYS_PACED)
    .join('')
    .split(/(?<=[\uE004\uE006])/);
  for (const run of [...keys, ...runs].filter(Boolean)) {
    deadline.restartWait();
    const frame = await focusedFrameIn(tab.top, deadline);
    tab.isAtPassword ||= await until(tab, deadline, () =>
      attempt(frame, deadline, 'isAtPassword', {}),
    );
    await sendToFocus(tab, deadline, typingInput([...run]));
  }
}

export async function holdKeys(tab: Tab, deadline: Deadline, keys: string[]): Promise<void> {
  const free = tab.unheld(keys);
  tab.heldKeys.push(free);
  if (free.length > 0) await sendToFocus(tab, deadline, keyInput('keyDown', free));
}

export async function releaseKeys(tab: Tab, deadline: Deadline): Promise<void> {
  const keys = tab.heldKeys.pop() ?? [];
  if (keys.length > 0) await sendToFocus(tab, deadline, keyInput('keyUp', keys.toReversed()));
}
