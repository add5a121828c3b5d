import { host } from '../../dsl/host';
import type { Interpreter, Outcome } from './interpreter';

/** Prints an outcome, and blocks until the next line. The page is asked for its names only at a Tab. */
export function askForLine(interpreter: Interpreter, outcome: Outcome, commands: string[]): string {
  let question: Partial<Outcome> & { completions?: string[] } = outcome;
  for (;;) {
    const asking = {
      about: 'prompt',
      asker: process.pid,
      label: interpreter.label,
      ...question,
    } as const;
    const line = host.askAndBlock(asking, () => host.bridge.serveRoutes()) as string | undefined;
    if (line !== undefined) return line.trim();
    question = { completions: [...commands, ...interpreter.completions()] };
  }
}
