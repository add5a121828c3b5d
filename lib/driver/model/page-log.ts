import type { ConsoleLine, ConsoleMessage, PageError } from '../../bridge/records';
import type { Protocol } from '../protocol/bidi';
import { placeOf, toConsoleLine } from '../protocol/console-line';

const MOST_LINES_KEPT = 500;
const MOST_MESSAGES_KEPT = 5000;

/** What one user's pages have logged, and what they have not caught. */
export class PageLog {
  /** The latest of both kinds, for a failure's evidence. */
  readonly lines: ConsoleLine[] = [];
  readonly messages: ConsoleMessage[] = [];
  readonly errors: (PageError & { at: number })[] = [];

  add(entry: Protocol.Log.Entry, mayBeNotice: boolean): ConsoleLine {
    const line = toConsoleLine(entry, mayBeNotice);
    const { text, uncaught } = line;
    if (this.lines.push(line) > MOST_LINES_KEPT) this.lines.shift();
    const error = uncaught && { text, place: placeOf(entry), at: Date.now() };
    if (error && this.errors.push(error) > MOST_LINES_KEPT) this.errors.shift();
    if (entry.type === 'console') this.keep({ level: `${entry.level}`, text });
    return line;
  }

  /** Chatter goes first, so that a test which denies any warning or error misses none. */
  private keep(message: ConsoleMessage): void {
    if (this.messages.push(message) <= MOST_MESSAGES_KEPT) return;
    const oldest = ['debug', 'info', 'warn', 'error']
      .map((level) => this.messages.findIndex((one) => one.level === level))
      .find((at) => at >= 0);
    this.messages.splice(oldest ?? 0, 1);
  }
}
