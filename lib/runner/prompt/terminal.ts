import { createInterface } from 'node:readline';
import { setTimeout as delay } from 'node:timers/promises';
import { isCi } from '../../base/is-ci';
import { printable } from '../../base/text/printable';
import type { Question } from '../../dsl/questions';

type Asking = Extract<Question, { about: 'prompt' }>;

const TURN_INTERVAL = 100;

const screen = (): NodeJS.WriteStream | undefined =>
  [process.stderr, process.stdout].find(({ isTTY }) => isTTY);

/** Why nobody could answer a prompt, if that is so. */
export function obstacleToPrompting(): string | undefined {
  if (isCi()) return 'CI is set';
  return process.stdin.isTTY && screen() ? undefined : 'there is no terminal';
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Completes the whole line or, failing that, its last word. */
function complete(line: string, completions: string[]): [string[], string] {
  const whole = completions.filter((completion) => completion.startsWith(line));
  const word = /[\w$.]*$/.exec(line)?.[0] ?? '';
  if (whole.length > 0 || word === '') return [whole, line];
  return [completions.filter((completion) => completion.startsWith(word)), word];
}

/** The command's end of the prompt. One worker has it at a time. */
class Terminal {
  private holder: number | undefined;
  private history: string[] = [];
  /** Lines that were typed or pasted ahead of their prompt. */
  private readonly typedAhead: string[] = [];

  async ask(
    { asker, output, label, completions }: Asking,
    mask: (text: string) => string,
  ): Promise<string> {
    const obstacle = obstacleToPrompting();
    if (obstacle) throw new Error(`Could not pause: ${obstacle}, so nobody could go on.`);
    while (this.isHeld && this.holder !== asker) await delay(TURN_INTERVAL);
    this.holder = asker;
    const shown = (text: string): string => printable(mask(text));
    if (output) screen()?.write(`${shown(output)}\n`);
    return this.typedAhead.shift() ?? this.read(shown(label), completions);
  }

  get isHeld(): boolean {
    return !!this.holder && isAlive(this.holder);
  }

  resume(): void {
    this.holder = undefined;
  }

  private read(prompt: string, completions: string[]): Promise<string> {
    const { stdin } = process;
    // Watch mode keeps it so, for keys of its own.
    const wasRaw = stdin.isRaw;
    const reader = createInterface({
      input: stdin,
      output: screen(),
      prompt,
      history: this.history,
      historySize: 200,
      removeHistoryDuplicates: true,
      completer: (line: string) => complete(line, completions),
    });
    return new Promise((resolve) => {
      reader.on('history', (history) => (this.history = history));
      reader.on('SIGINT', () => {
        if (reader.line === '') return reader.close();
        reader.write(null, { ctrl: true, name: 'e' });
        reader.write(null, { ctrl: true, name: 'u' });
      });
      reader.on('line', (line) => {
        this.typedAhead.push(line);
        process.nextTick(() => reader.close());
      });
      reader.once('close', () => {
        if (wasRaw) stdin.setRawMode(true).resume();
        const line = this.typedAhead.shift();
        if (line === undefined) screen()?.write('\n');
        resolve(line ?? 'quit');
      });
      reader.prompt();
    });
  }
}

export const terminal = new Terminal();
