// What has yet to end with the page that a user has left, and could write after the wipe.
import { setTimeout as delay } from 'node:timers/promises';
import { isDocument, type Target } from '../targets';
import type { Footprint } from './footprint';

/** A worker that takes longer to stop is busy, and a fresh context is quicker. */
const LONGEST_ENDING = 300;
const RECHECK_INTERVAL = 5;

export function knownStraggler(footprint: Footprint, targets: Target[]): string | undefined {
  const worker = targets.find((target) => !isDocument(target));
  const [request] = footprint.unanswered.values();
  if (worker) return `its ${worker.type.replace('_', ' ')} did not stop`;
  return request && `it was still waiting for ${request.url}`;
}

/** A worker is reported as gone when it is told to stop, but a busy one runs on. Its renderer counts those too. */
async function busyWorker({ client }: Target): Promise<string | undefined> {
  const [, { metrics }] = await Promise.all([
    client.sendCommand('Performance.enable'),
    client.sendCommand('Performance.getMetrics'),
    client.sendCommand('Performance.disable'),
  ]);
  const workers = metrics.find(({ name }) => name === 'WorkerGlobalScopes');
  return workers?.value === 0 ? undefined : 'its worker did not stop';
}

export async function outlastStragglers(
  tab: Target,
  footprint: Footprint,
  targets: () => Target[],
): Promise<void> {
  for (const end = Date.now() + LONGEST_ENDING; ; await delay(RECHECK_INTERVAL)) {
    const straggler =
      knownStraggler(footprint, targets()) ??
      (footprint.workers.size > 0 && (await busyWorker(tab)));
    if (!straggler) return;
    if (Date.now() > end) throw new Error(straggler);
  }
}
