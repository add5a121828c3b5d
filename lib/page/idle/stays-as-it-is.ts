import { endOf } from '../../base/observing/ends-animation';
import type { Work } from '../../bridge/work';
import { ANY_CHANGE } from '../dom/changes';
import { reportOfWork } from './ask-observer';
import { flushAndDraw } from './draw';
import { runningAnimations } from './running-animations';

/** How long a message, a worker or a script that is fetched may still lead to something. */
const UNSEEN_END = 1000;

function hasWorkDue(time: number): boolean {
  // A frame may be run by the scripts of the page around it, whose work it cannot see.
  const report = window === window.top && reportOfWork({ claimsWithin: UNSEEN_END });
  if (!report) return true;
  const { now, work, claims, messagedAt = -Infinity } = report;
  const isDue = (one: Work): boolean => {
    if (one.kind === 'timer') return endOf(one) < now + time;
    if (one.kind === 'worker') return now - (one.answeredAt ?? now) < UNSEEN_END;
    return one.kind !== 'message' || now - one.startedAt < UNSEEN_END;
  };
  return (
    work.some(isDue) ||
    claims.some(({ isEndObserved }) => !isEndObserved) ||
    now - messagedAt < UNSEEN_END ||
    runningAnimations(now).some((animation) => endOf(animation) < now + time)
  );
}

/** Whether the page is known to have nothing that could change it within `time`. Finding so takes a frame. */
export async function staysAsItIs(time: number): Promise<boolean> {
  if (hasWorkDue(time)) return false;
  let hasChanged = false;
  const observer = new MutationObserver(() => (hasChanged = true));
  observer.observe(document, ANY_CHANGE);
  await flushAndDraw();
  observer.disconnect();
  return !hasChanged && !hasWorkDue(time);
}
