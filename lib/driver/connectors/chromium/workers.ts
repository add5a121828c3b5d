import { OBSERVE } from '../../protocol/page-script';
import type { Targets } from './targets';

/**
 * BiDi's preload scripts do not run in workers. A worker gets its timers and `fetch` only just before
 * its script runs, so the debugger stops it there.
 */
export function observeWorkers(targets: Targets): void {
  targets.onNew(({ type, client }) => {
    if (type !== 'worker') return;
    // A worker that has gone, or that refuses, is waited for as one that cannot be observed.
    const inOrder = (...commands: Promise<unknown>[]): void => void Promise.allSettled(commands);
    const observe = { expression: `(${OBSERVE})()`, disableBreaks: true };
    client.on('Debugger.paused', ({ data }) => {
      // The driver may ask a worker something while its script is still on its way.
      const isOwnScript = !!(data as { url?: string } | undefined)?.url;
      if (!isOwnScript) return inOrder(client.sendCommand('Debugger.resume'));
      inOrder(
        client.sendCommand('Runtime.evaluate', observe),
        client.sendCommand('Debugger.disable'),
      );
    });
    inOrder(
      client.sendCommand('Debugger.enable'),
      client.sendCommand('Debugger.setInstrumentationBreakpoint', {
        instrumentation: 'beforeScriptExecution',
      }),
    );
  });
}
