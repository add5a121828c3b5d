import { createInterface } from 'node:readline';
import { setTimeout as delay } from 'node:timers/promises';
import { isCi } from '../../base/is-ci';
import { printable } from '../../base/text/printable';
import type { Prompt } from '../../runner/runner-context';

const HOLDER_CHECK_INTERVAL = 100;

const screen = (): NodeJS.WriteStream | undefined =>
  [process.stderr, process.stdout].find(({ isTTY }) => isTTY);

export const isOnTerminal = (): boolean => !!process.stdin.isTTY && !!screen();

/** Why nobody could answer a prompt, if that is so. */
export function whyNoPrompt(): string | undefined {
  if (isCi()) return 'CI is set';
  return isOnTerminal() ? undefined : 'there is no terminal';
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Offers completions for the longest ending of the line that starts at a word and has any. */
function complete(line: string, completions: string[]): [string[], string] {
  const starts = [0, ...Array.from(line.matchAll(/[\s(]/g), ({ index }) => index + 1)];
  for (const start of starts) {
    const end = line.slice(start);
    const fitting = completions.filter((completion) => completion.startsWith(end));
    // After a verb, only the elements of the page are offered.
    const offered =
      end === '' && start > 0 ? fitting.filter((one) => /^\w.* '|^the /.test(one)) : fitting;
    if (offered.length > 0) return [[...new Set(offered)].map(printable), end];
  }
  return [[], line];
}

/** The command's end of the prompt. One worker has it at a time. */
class Terminal {
  private holder: number | undefined;
  private history: string[] = [];
  /** Lines that were typed or pasted ahead of their prompt. */
  private readonly typedAhead: string[] = [];

  /** While a line is being typed: its outcome, and how to hand a waiting Tab its completions. */
  private reading: Promise<string> | undefined;
  private onTab: () => void = () => {};
  private completeWith: ((completions: string[]) => void) | undefined;

  /** Gives a line or, when the person wants completions, nothing. */
  async ask({ asker, output, label, completions = [] }: Prompt): Promise<string | undefined> {
    while (this.isHeld && this.holder !== asker) await delay(HOLDER_CHECK_INTERVAL);
    this.holder = asker;
    if (output) screen()?.write(`${printable(output)}\n`);
    if (!this.reading && this.typedAhead.length > 0) return this.typedAhead.shift();
    const tab = new Promise<undefined>((resolve) => (this.onTab = () => resolve(undefined)));
    const { completeWith } = this;
    this.completeWith = undefined;
    completeWith?.(completions);
    const line = await Promise.race([(this.reading ??= this.read(printable(label))), tab]);
    if (line !== undefined) this.reading = undefined;
    return line;
  }

  get isHeld(): boolean {
    return !!this.holder && isAlive(this.holder);
  }

  resume(): void {
    this.holder = undefined;
  }

  private read(prompt: string): Promise<string> {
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
      completer: (line: string, give: (error: null, result: [string[], string]) => void) => {
        this.completeWith = (completions) => give(null, complete(line, completions));
        this.onTab();
      },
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

/** For a test that has stopped, with `pause` or under `--debug`. */
export function pauseAt(prompt: Prompt): Promise<string | undefined> {
  const reason = whyNoPrompt();
  if (reason) throw new Error(`Could not pause: ${reason}, so nobody could go on.`);
  return terminal.ask(prompt);
}
