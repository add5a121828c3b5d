import { feature } from '../../dsl/feature';
import { host } from '../../dsl/host';
import type { Modules } from '../../loader/modules';
import type { Writing } from '../../ipc/job';
import { MAIN_USER, serveAgent } from '../agent/session';
import { record } from '../recorder/record';
import { repl } from '../repl/repl';

/** Makes `record`, `repl` or `mcp` the only test of a run, so that it gets the env file's app, options and helpers. */
export function defineWritingTest({ command, file, address }: Writing, modules: Modules): void {
  // A page's error is no reason to stop a person, and shows when the test is played.
  host.settings.failOnPageError = false;
  modules.defineAs(file, () =>
    feature(command === 'mcp' ? MAIN_USER : command, { isolate: 'feature' }, (context) => {
      it(command, () => {
        if (command === 'mcp') return serveAgent(context, file, modules);
        const start = address ?? (host.settings.baseUrl ? '/' : undefined);
        if (command === 'record') record(context, file, start);
        else repl(context, file, start, modules);
      }).timeout(0);
    }),
  );
}
