import { join } from 'node:path';
import { printable } from '../../base/text/printable';
import type { Host, Settings } from '../../dsl/host';
import type { Job } from '../../ipc/job';
import { ask, askAndBlock } from '../ask';
import { bridge } from '../bridge';
import { notify } from '../notify';
import { ownPorts } from '../own-servers';
import { Auditor } from '../running/auditor';
import type { Env } from './check-env';
import { currentFile, helpersOf, include, modules } from './test-modules';

/** Connects the API that tests call to this worker. */
export const makeHost = (
  { flags, scratch, envFile }: Job,
  { selectors, helpers }: Env,
  settings: Settings,
): Host => ({
  settings,
  flags,
  selectors,
  helpers,
  envFile,
  bridge,
  audit: flags.audit ? new Auditor(join(scratch, 'pages')) : undefined,
  currentFile,
  helpersOf,
  include,
  ownPorts,
  ask,
  askAndBlock,
  prompt(stop) {
    const { promptAt } = require('../prompt/pause') as typeof import('../prompt/pause');
    promptAt(stop, modules, !!flags.headed);
  },
  keepSecret: (secret) => notify({ is: 'secret', secret }),
  noteBaseline: (path) => notify({ is: 'baseline', path }),
  printConsole(name, text) {
    if (!flags.console) return;
    const lines = printable(text).replace(/^/gm, () => `[${name}] `);
    notify({ is: 'output', stream: 'stderr', text: `${lines}\n` });
  },
});
