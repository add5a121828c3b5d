import { now } from '../../base/clock';
import { host } from '../host';
import type { RunningTest } from './running-test';
import { UserHandle } from './user-handle';

/** Time for the pages to answer, beyond the wait itself. */
const GRACE = 2500;

function askDriver(method: 'waitForIdle' | 'findUndoneValue'): string | undefined {
  const { wait } = host.settings;
  const { value } = host.bridge.call({ method, args: {}, wait, deadline: now() + wait + GRACE });
  return value as string | undefined;
}

/** Blocks until every user's pages are idle. A wait that runs out is a step of the report. */
export function waitForIdle(running: RunningTest): void {
  if (UserHandle.open.size === 0) return;
  const startedAt = now();
  const note = askDriver('waitForIdle');
  if (!note || host.settings.steps === 'none') return;
  running.addStep({
    user: [...running.users].at(-1)?.name ?? 'test',
    title: `wait until the page is idle (${note})`,
    startedAt,
    duration: now() - startedAt,
    failed: false,
    origin: new Error(),
  });
}

/** Throws if a timer that an action has set undoes its value, where no later action is left to notice. */
export function confirmValues(): void {
  const undone = askDriver('findUndoneValue');
  if (undone) throw new Error(`At the end of the test, ${undone}.`);
}
