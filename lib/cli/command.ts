import { toggle } from '../options/flag';
import { describeFlags, parseArguments, type FlagTable, type Values } from './arguments';
import { reportError } from './reporters/choices';

export interface Invocation<Table extends FlagTable> {
  values: Values<Table>;
  paths: string[];
  /** What follows `--`. */
  rest: string[];
  /** Aborted by Ctrl-C or SIGTERM. */
  signal: AbortSignal;
}

/** Gives the exit code. */
export type Command = (args: string[], signal: AbortSignal) => Promise<number>;

export function defineCommand<Table extends FlagTable>(
  usage: string,
  flags: Table,
  run: (invocation: Invocation<Table>) => Promise<number> | number,
): Command {
  const table = { ...flags, help: toggle('Show this help', 'h') };
  return async (args, signal) => {
    const parsed = parseArguments(args, table);
    if (parsed.values.help) {
      process.stdout.write(`Usage: ${usage}\n\nFlags:\n${describeFlags(table)}`);
      return 0;
    }
    try {
      return await run({ ...parsed, values: parsed.values as Values<Table>, signal });
    } catch (error) {
      const { reporter: reporters = [] } = parsed.values as { reporter?: string[] };
      await reportError({ reporters, reporterOptions: {} }, error);
      throw error;
    }
  };
}
