import { serveAgent } from '../../agent/server';
import { currentWorkspace } from '../../base/workspace';
import { toggle } from '../../options/flag';
import { flagsFor } from '../../options/run-options';
import { defineCommand } from '../command';
import { DEFAULT_RESULTS, REPORT_FLAGS, toFlags } from '../flags';
import { VERSION } from '../version';
import { WRITING_FLAGS } from '../writing';

const USAGE = `specford mcp

A server of the Model Context Protocol, which a coding agent starts in the project's folder.
Its tools are do, look, save and run.`;

export const mcp = defineCommand(
  USAGE,
  {
    stdio: toggle('Speak on standard input and output, as it always does'),
    ...WRITING_FLAGS,
    ...flagsFor('headed'),
    results: REPORT_FLAGS.results,
  },
  async ({ values, signal }) => {
    const clientLeft = new AbortController();
    for (const event of ['end', 'close']) process.stdin.once(event, () => clientLeft.abort());
    const setting = {
      ...currentWorkspace(),
      flags: toFlags(values),
      config: values.config,
      results: values.results ?? DEFAULT_RESULTS,
      signal,
      log: (text: string) => void process.stderr.write(text),
    };
    await serveAgent(setting, VERSION, AbortSignal.any([signal, clientLeft.signal]));
    return 0;
  },
);
