import { within } from '../../base/within';
import { CallFailure } from '../call-failure';
import { ANSWER_PATIENCE, RECHECK_INTERVAL } from '../idle/timings';
import type { Frame } from '../model/frame';
import type { Tab } from '../model/tab';
import { BidiError } from '../protocol/bidi';
import { askPage } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';
import { waitForNavigation, waitAfterInput } from '../waiting/wait-for-navigation';
import { refuseUnreached } from './navigate';

async function traversalsOf(frame: Frame, deadline: Deadline): Promise<number | undefined> {
  const asking = askPage(frame, deadline, 'traversals', {}, { evenIfLeaving: true });
  // A frame may be busy, or still waiting for its first page.
  const answer = await within(
    frame.parent ? ANSWER_PATIENCE : deadline.wait,
    asking.catch(() => undefined),
  );
  return answer && 'done' in answer ? answer.done : undefined;
}

/** Whether a frame has moved since it was first watched: as the browser announces, and by its own word. */
interface Watch {
  frame: Frame;
  isAnnounced(): boolean;
  saysSo(): Promise<boolean>;
}

async function watch(frame: Frame, deadline: Deadline): Promise<Watch> {
  const traversals = await traversalsOf(frame, deadline);
  const { attempts, arrivals } = frame;
  return {
    frame,
    isAnnounced: () => frame.attempts > attempts || frame.arrivals > arrivals,
    saysSo: async () => ((await traversalsOf(frame, deadline)) ?? 0) > (traversals ?? Infinity),
  };
}

async function sendTraversal(
  { top, bidi, changes }: Tab,
  deadline: Deadline,
  delta: number,
): Promise<void> {
  const { stays } = top;
  try {
    const command = bidi.send('browsingContext.traverseHistory', { context: top.id, delta });
    const stayed = changes.until(() => top.stays > stays, deadline.timeLeft + 100);
    await deadline.race(Promise.race([command, stayed]), 'the browser had not answered');
  } catch (error) {
    if (!(error instanceof BidiError && error.code === 'no such history entry')) throw error;
    throw new CallFailure(`there is no ${delta < 0 ? 'earlier' : 'later'} page`);
  }
}

/** Goes back or forward. The step may be one of the page's own, or of any frame in it. */
export async function traverse(tab: Tab, deadline: Deadline, delta: number): Promise<void> {
  const { top } = tab;
  await waitForNavigation(top, deadline);
  const watches = await Promise.all(
    tab.user.browser.framesOf(tab).map((frame) => watch(frame, deadline)),
  );
  const { attempts } = top;
  await sendTraversal(tab, deadline, delta);
  // The command can answer before the navigation is announced.
  const announced = (): Frame | undefined =>
    watches.find(({ isAnnounced }) => isAnnounced())?.frame;
  const unchanged = 'the page had not changed';
  let moved: Frame | undefined;
  for (deadline.restartWait(); !moved;) {
    tab.assertOpen();
    const isLast = deadline.waitLeft === 0;
    await deadline.race(tab.changes.until(announced, RECHECK_INTERVAL), unchanged);
    const words = announced() ? [] : await Promise.all(watches.map(({ saysSo }) => saysSo()));
    moved = announced() ?? watches[words.indexOf(true)]?.frame;
    if (!moved && isLast) throw new CallFailure(unchanged, { waited: deadline.wait });
  }
  await waitForNavigation(moved, deadline);
  if (top.attempts > attempts) refuseUnreached(top);
  await waitAfterInput([...new Set([top, moved])], deadline, true);
}
