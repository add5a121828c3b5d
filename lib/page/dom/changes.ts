/** The backstop for changes that no observer reports, such as a field's value or a layout. */
const POLL_INTERVAL = 25;

export const ANY_CHANGE = { subtree: true, childList: true, attributes: true, characterData: true };

/** Resolves after the page has run what it has queued, its zero-delay timers included. */
export const afterQueuedTasks = (): Promise<void> =>
  new Promise((resolve) => window.setTimeout(() => window.setTimeout(resolve, 0), 0));

/** Resolves at the next frame, or soon anyway in a tab that draws none. */
export const nextFrame = (): Promise<void> =>
  new Promise((resolve) => {
    window.requestAnimationFrame(() => resolve());
    window.setTimeout(resolve, 100);
  });

/** Resolves when the page may have changed, but not before `rest` milliseconds. */
export function nextChange(rest: number): Promise<void> {
  return new Promise((resolve) => {
    const start = performance.now();
    const observer = new MutationObserver(() => {
      observer.disconnect();
      window.clearTimeout(poll);
      // A task later, so that a page midway through an update can finish it.
      window.setTimeout(resolve, Math.max(0, start + rest - performance.now()));
    });
    const poll = window.setTimeout(
      () => {
        observer.disconnect();
        resolve();
      },
      Math.max(POLL_INTERVAL, rest),
    );
    observer.observe(document, ANY_CHANGE);
  });
}

/** Resolves once the page has had its turn: its queued tasks, a frame, and what that queued. */
export const afterFlush = (): Promise<void> => nextFrame().then(afterQueuedTasks);

/** Waits for something that may well not happen, and says whether it did. */
export async function happensWithin(time: number, condition: () => unknown): Promise<boolean> {
  const end = performance.now() + time;
  while (!condition()) {
    if (performance.now() >= end) return false;
    await nextChange(5);
  }
  return true;
}

const STILL_FRAMES = 4;
const MOST_FRAMES = 120;

/** Resolves after a few frames without a scroll, or in the end on a page that never stops. */
export async function afterScrolling(): Promise<void> {
  let still = 0;
  const restart = (): void => void (still = 0);
  window.addEventListener('scroll', restart, true);
  for (let frames = 0; still++ < STILL_FRAMES && frames < MOST_FRAMES; frames++) await nextFrame();
  window.removeEventListener('scroll', restart, true);
}
