import { writeSync } from 'node:fs';
import { StringDecoder } from 'node:string_decoder';
import { nextTick } from '../base/clock';
import type { Notice } from '../ipc/messages';

export const CHANNEL = 3;

// A test may replace these.
const { stringify } = JSON;
const exit = process.exit.bind(process);

export const leave = (code: number): never => exit(code);

/** Tells the runner at once, so that nothing is lost if this thread blocks or dies next. */
export function notify(notice: Notice): void {
  const bytes = Buffer.from(`${stringify(notice)}\n`);
  try {
    for (let written = 0; written < bytes.length;) written += writeSync(CHANNEL, bytes, written);
  } catch {
    leave(1);
  }
}

/** Sends what tests print along with their results, which keeps the two in order. */
export function captureOutput(): void {
  for (const stream of ['stdout', 'stderr'] as const) {
    const decoder = new StringDecoder();
    process[stream].write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      notify({
        is: 'output',
        stream,
        text: typeof chunk === 'string' ? chunk : decoder.write(Buffer.from(chunk)),
      });
      const callback = rest.find((argument) => typeof argument === 'function');
      if (callback) nextTick(callback);
      return true;
    };
  }
}
