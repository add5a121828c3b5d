import { afterQueuedTasks } from '../dom/changes';
import { reportOfWork } from './ask-observer';

interface Scheduler {
  postTask(task: () => void, options: { priority: string }): Promise<void>;
}

const LONGEST_BUSY_SPELL = 400;

/**
 * A port's message may go by way of another process, and so be overtaken by timers. The first on a new
 * port may overtake it too, so this sends another.
 */
const afterQueuedMessages = (): Promise<void> =>
  new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = ({ data: isLast }) => {
      if (!isLast) return port2.postMessage(true);
      port1.close();
      resolve();
    };
    port2.postMessage(false);
  });

/** Follows the messages by which a framework goes from one slice of its work to the next. */
async function afterSlices(): Promise<void> {
  const end = performance.now() + LONGEST_BUSY_SPELL;
  const posted = (): number[] =>
    (reportOfWork({ afterSerial: -1 })?.work ?? []).flatMap(({ id, name }) =>
      name === 'MessagePort.postMessage' ? (id ?? []) : [],
    );
  await afterQueuedTasks();
  // One that is still open after a turn leads elsewhere.
  for (let before: number[] = []; performance.now() < end;) {
    const open = posted();
    if (open.every((id) => before.includes(id))) return;
    before = open;
    await afterQueuedMessages();
  }
}

/** Resolves once the page has no task waiting, as after a render that it does in slices. */
export const whenNoTaskWaits = (): Promise<void> =>
  new Promise((resolve) => {
    const { scheduler } = window as { scheduler?: Scheduler };
    if (scheduler) void scheduler.postTask(resolve, { priority: 'background' });
    else void afterSlices().then(resolve);
    window.setTimeout(resolve, LONGEST_BUSY_SPELL);
  });
