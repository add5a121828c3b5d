import { now } from '../base/clock';
import { formatDuration } from '../base/text/format-duration';
import { RunningTest } from '../dsl/calls/running-test';
import { host } from '../dsl/host';
import type { OffThreadHost } from '../off-thread/off-thread';
import { bridge } from './bridge';

/** In a test, a call on the other thread ends at the timeout, and is a step in the report. */
function block<T>(what: string, call: (meanwhile: () => void) => T): T {
  const running = RunningTest.current;
  if (!running) return call(() => {});
  const startedAt = now();
  let failed = true;
  try {
    const result = call(() => {
      bridge.serveRoutes();
      if (now() < running.deadline) return;
      const timeout = formatDuration(running.options.timeout());
      throw new Error(
        `Could not ${what}: it had not returned at the test's timeout of ${timeout}.`,
      );
    });
    failed = false;
    return result;
  } finally {
    const step = { user: 'thread', title: what, startedAt, duration: now() - startedAt, failed };
    if (host.settings.steps !== 'none' && /^(call|load) /.test(what))
      running.addStep({ ...step, origin: new Error() });
  }
}

export const offThreadHost = (noteDependency: OffThreadHost['noteDependency']): OffThreadHost => ({
  block,
  noteDependency,
});
