import { OBSERVE } from '../../protocol/page-script';
import type { Targets } from './targets';

/** BiDi's preload scripts do not run in workers. */
export function observeWorkers(targets: Targets): void {
  targets.onNew(({ type, client }) => {
    if (type !== 'worker') return;
    // A worker that has gone, or that refuses, is waited for as one that cannot be observed.
    client.sendCommand('Runtime.evaluate', { expression: `(${OBSERVE})()` }).catch(() => {});
  });
}
