import { UsageError } from '../base/usage-error';
import type { Command } from './command';
import { interruption } from './interruption';

const COMMANDS: Record<string, () => Promise<Command>> = {
  baselines: async () => (await import('./commands/baselines.js')).baselines,
  check: async () => (await import('./commands/check.js')).check,
  compile: async () => (await import('./commands/compile.js')).compile,
  format: async () => (await import('./commands/format.js')).format,
  init: async () => (await import('./init/init.js')).init,
  install: async () => (await import('./commands/install.js')).install,
  lotte: async () => (await import('./commands/lotte.js')).lotte,
  lsp: async () => (await import('./commands/lsp.js')).lsp,
  mcp: async () => (await import('./commands/mcp.js')).mcp,
  monitor: async () => (await import('./commands/monitor.js')).monitor,
  record: async () => (await import('./commands/record.js')).record,
  repl: async () => (await import('./commands/repl.js')).repl,
  docs: async () => (await import('./commands/docs.js')).docs,
  wru: async () => (await import('./commands/wru.js')).wru,
  merge: async () => (await import('./commands/merge.js')).merge,
};

const flushed = (stream: NodeJS.WriteStream): Promise<unknown> =>
  new Promise((resolve) => stream.write('', resolve));

export async function main(args: string[]): Promise<never> {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'] as const)
    process.on(signal, interruption.begin);
  // Whoever was reading, such as `head`, has gone.
  for (const stream of [process.stdout, process.stderr])
    stream.on('error', () => interruption.begin('SIGPIPE'));
  // Should the event loop ever run dry before the end, that must not look like a pass.
  process.exitCode = 1;

  let code: number;
  try {
    const [name = '', ...rest] = args;
    const named =
      Object.hasOwn(COMMANDS, name) &&
      !(await import('./command-or-path.js')).namesTests(args) &&
      COMMANDS[name];
    code = await (named
      ? (await named())(rest, interruption.signal)
      : (await import('./commands/run.js')).run(args, interruption.signal));
  } catch (error) {
    const isUsers = error instanceof UsageError || (error instanceof Error && 'syscall' in error);
    process.stderr.write(
      `${isUsers ? error.message : `Specford failed unexpectedly:\n${(error as Error).stack ?? String(error)}`}\n`,
    );
    code = 2;
  }
  await Promise.all([flushed(process.stdout), flushed(process.stderr)]);
  process.exit(interruption.exitCode ?? code);
}
