import type { Work } from '../../bridge/work';
import { afterQueuedTasks } from '../dom/changes';
import { reportOfWork } from '../idle/ask-observer';

/** A mask or a framework corrects a value within this. A debounce, which must not slow `fill`, is longer. */
const PROMPT = 60;
/** For a page that is too busy to fire a short timer in time. */
const LONGEST_WAIT = 1000;

/** The timers, frames and queued tasks that input has led to, with no request in between. */
export function ownWorkAfter(serial: number, longestDelay: number): Work[] {
  const report = reportOfWork({ afterSerial: serial });
  // A port that has not delivered at once leads elsewhere.
  const isQueuedTask = ({ kind, url, startedAt }: Work): boolean =>
    kind === 'message' && !url && (report?.now ?? 0) - startedAt < PROMPT;
  return (report?.work ?? []).filter(
    (work) =>
      (work.kind === 'timer' || work.kind === 'frame' || isQueuedTask(work)) &&
      !work.cause.afterUrl &&
      work.cause.delayed <= longestDelay,
  );
}

/** Whether input has led to work that is about to run, and that may change the text. */
export const hasPromptWork = (serial: number): boolean =>
  ownWorkAfter(serial, PROMPT).some(({ name, isPaused }) => name !== 'setInterval' && !isPaused);

export async function awaitPromptWork(serial: number): Promise<void> {
  const end = performance.now() + LONGEST_WAIT;
  while (hasPromptWork(serial) && performance.now() < end) await afterQueuedTasks();
}
