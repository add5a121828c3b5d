import { createInterface } from 'node:readline';
import { printable } from '../../base/text/printable';
import type { Prompt } from '../../runner/runner-context';

/** The prompt for a script: lines come from standard input, and answers go to standard output. */
export class Pipe {
  hasFailed = false;
  private readonly lines = createInterface({ input: process.stdin, crlfDelay: Infinity })[
    Symbol.asyncIterator
  ]();

  async ask({ output, hasFailed }: Prompt): Promise<string> {
    this.hasFailed ||= !!hasFailed;
    if (output) process.stdout.write(`${printable(output)}\n`);
    const next = await this.lines.next();
    return next.done ? 'quit' : next.value;
  }
}
