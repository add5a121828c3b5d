import { join, resolve } from 'node:path';
import { flagsFor } from '../../options/run-options';
import { usualFolder } from '../../runner/find-files';
import { Pipe } from '../terminal/pipe';
import { isOnTerminal, terminal } from '../terminal/terminal';
import { defineCommand } from '../command';
import { toFlags } from '../flags';
import { addressIn, hasScreen, runWriting, WRITING_FLAGS } from '../writing';

const USAGE = `specford repl [address]

Runs .spec lines and code on a page, one at a time, and saves those that worked as a test.
It also reads them from a pipe, with no window, and then exits with 1 if any has failed.`;

export const repl = defineCommand(
  USAGE,
  {
    ...WRITING_FLAGS,
    headed: {
      ...flagsFor('headed').headed,
      help: 'Show a window (default in a terminal; --no-headed)',
    },
  },
  async ({ values, paths }) => {
    const pipe = isOnTerminal() ? undefined : new Pipe();
    // Fixtures and the env file are found as they would be for a test saved there.
    const file = resolve(join(usualFolder(process.cwd()), 'repl.spec'));
    const writing = { command: 'repl', file, address: addressIn(paths) } as const;
    const headed = values.headed ?? (!pipe && hasScreen());
    if (!pipe)
      process.stderr.write(
        'Type a .spec line, a selector or code. Tab completes, and .help says more.\n',
      );
    await runWriting({ ...toFlags(values), headed, writing }, values.config, {
      prompt: (prompt) => (pipe ?? terminal).ask(prompt),
      resume: () => terminal.resume(),
    });
    return pipe?.hasFailed ? 1 : 0;
  },
);
