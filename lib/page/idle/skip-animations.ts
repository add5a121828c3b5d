import { endOf } from '../../base/observing/ends-animation';
import { afterFlush, afterQueuedTasks, nextFrame } from '../dom/changes';
import type { Attempt } from '../reaching/target';
import { hastenTimer, reportOfWork } from './ask-observer';
import { planSkip } from './plan-skip';
import { runningAnimations } from './running-animations';

/** Menus and dialogs come and go within this. What takes longer may be a notice, which a test has yet to see. */
const LONGEST_TRANSITION = 500;
/** So that a slide show is not raced through while an action waits for something else. */
const MOST_SKIPPED_ON_A_GUESS = 1000;

let account = { call: 0, skipped: 0 };

/**
 * Spares an action the wait for the next animation to end, and gives the time that this saved. `isMoving` where its
 * element is known to be held up by one.
 */
export async function skipAnimations(
  call: number,
  { skipsAnimations, patience, longestTimer }: Attempt,
  { isMoving = false, within = Infinity } = {},
): Promise<number> {
  // A frame may be run by the scripts of the page around it, whose work it cannot see.
  const report = skipsAnimations && window === window.top && reportOfWork({});
  if (!report) return 0;
  if (account.call !== call) account = { call, skipped: 0 };
  // What would have outlasted the wait still does.
  const allowance = Math.min(patience.left, isMoving ? Infinity : MOST_SKIPPED_ON_A_GUESS);
  const rules = {
    longestAnimation: isMoving ? Infinity : LONGEST_TRANSITION,
    longestSkip: Math.min(within, allowance - account.skipped),
    longestTimer,
  };
  const running = runningAnimations(report.now);
  const skip = planSkip(running, report.work, rules, report.now);
  if (!skip) return 0;

  account.skipped += skip.by;
  for (const one of running) {
    const { animation } = one;
    if (endOf(one) <= report.now + skip.by + 1) animation.finish();
    else animation.currentTime = Number(animation.currentTime) + skip.by * animation.playbackRate;
  }
  if (skip.timers.length === 0) return afterFlush().then(() => skip.by);
  // An animation's events come with the next frame, and so before the timer that stands in for them.
  await nextFrame();
  for (const { id = 0 } of skip.timers.sort((a, b) => endOf(a) - endOf(b)))
    hastenTimer(id, skip.by);
  await afterQueuedTasks();
  return skip.by;
}
