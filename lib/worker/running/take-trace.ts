import type { Resource, StepTrace } from '../../bridge/trace';
import { callDriver, tellDriver } from '../../dsl/calls/driver';
import { relayConsole } from '../../dsl/calls/page-console';
import { host } from '../../dsl/host';
import type { Trace, TraceStep } from '../../report/trace';

const LONGEST_TAKING = 10_000;

export function dropTrace(): void {
  if (host.flags.trace) tellDriver('dropTraced', {});
}

/** What the driver has kept of these steps. `end` is the snapshot set of the failure, if there was one. */
export function takeTrace(
  steps: (TraceStep & StepTrace)[],
  end: number | undefined,
): { trace: Trace; resources: Record<string, Resource> } | undefined {
  const numbers = [...steps.flatMap(({ before, after }) => [before, after]), end];
  const snapshotSets = numbers.filter((number) => number !== undefined);
  const args = { snapshotSets, since: steps[0]?.startedAt };
  const taken = snapshotSets.length > 0 && callDriver('takeTraced', args, LONGEST_TAKING);
  if (!taken) return undefined;
  relayConsole(undefined);
  for (const password of taken.passwords) host.keepSecret(password);
  const aimed = steps.map(({ call = -1, ...step }) => ({ ...step, target: taken.targets[call] }));
  return { trace: { ...taken.recording, steps: aimed, end }, resources: taken.resources };
}
