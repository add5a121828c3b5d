import { randomBytes } from 'node:crypto';
import { formatDuration } from '../base/format-duration';
import { messageOf } from '../base/message-of';
import { quote } from '../base/quote';
import { marksIn, matches } from './matches';
import type { MailConfig, MailMessage, MailQuery } from './message';
import type { Received } from './parse';
import type { MailSource } from './source';

const SYNC_INTERVAL = 250;
const MOST_LISTED = 10;
/** Of message bodies, in bytes. Older ones are let go. */
const MOST_KEPT = 200 * 2 ** 20;

interface Arrival {
  description: string;
  received?: Received;
  size: number;
}

/** The run's mail. It lives in the command's own process, which never blocks and which all workers share. */
export class Mailbox {
  private source: MailSource | undefined;
  private readonly arrivals: Arrival[] = [];
  private keptBytes = 0;
  /** For each mark handed out: how much mail there was then, and when its own arrived. */
  private readonly marks = new Map<string, { position: number; arrivedAt?: number }>();
  private readonly waiters = new Set<() => void>();
  private poller: NodeJS.Timeout | undefined;
  private syncing: Promise<void> | undefined;
  private problem: string | undefined;

  /** For the app's command. */
  get env(): Record<string, string> {
    return this.source?.env ?? {};
  }

  async open(config: MailConfig): Promise<void> {
    const sink = {
      receive: (received: Received) => this.receive(received),
      refuse: (description: string) => void this.arrivals.push({ description, size: 0 }),
    };
    this.source =
      'smtp' in config
        ? await (await import('./smtp.js')).captureSmtp(config.smtp.port ?? 0, sink)
        : await (await import('./imap.js')).ImapSource.open(config.imap, sink);
  }

  async close(): Promise<void> {
    const { source } = this;
    this.source = undefined;
    await source?.close();
  }

  /** How much mail there is at this moment. Only what comes later can match a wait from here. */
  async position(): Promise<number> {
    await this.source?.sync();
    return this.arrivals.length;
  }

  async waitFor(
    query: MailQuery,
    position: number,
    time: number,
    signal: AbortSignal,
  ): Promise<MailMessage> {
    const find = (): MailMessage | undefined =>
      this.arrivals.slice(position).find(({ received }) => received && matches(received, query))
        ?.received?.message;
    return (
      (await this.until(find, time, signal)) ??
      this.failure(`none came within ${formatDuration(time)}.`, position)
    );
  }

  /** 24 hexadecimal digits, for a form to carry into its mail. */
  newMark(): string {
    const mark = randomBytes(12).toString('hex');
    this.marks.set(mark, { position: this.arrivals.length });
    return mark;
  }

  /** Counts a mark's mail as arrived. False for a mark that was not handed out. */
  confirm(mark: string): boolean {
    const known = this.marks.get(mark);
    if (known) known.arrivedAt ??= Date.now();
    for (const waiter of this.waiters) waiter();
    return known !== undefined;
  }

  /** Gives how long after `sentAt` the mark's mail arrived. */
  async waitForMark(
    mark: string,
    sentAt: number,
    within: number,
    signal: AbortSignal,
  ): Promise<number> {
    const arrivedAt = await this.until(
      () => this.marks.get(mark)?.arrivedAt,
      sentAt + within - Date.now(),
      signal,
    );
    const delay = arrivedAt === undefined ? Infinity : Math.max(0, arrivedAt - sentAt);
    if (delay <= within) return delay;
    const late = delay < Infinity ? ` It came after ${formatDuration(delay)}.` : '';
    return this.failure(
      `no message with [FormTester:${mark}] came within ${formatDuration(within)}.${late}`,
      this.marks.get(mark)?.position ?? 0,
    );
  }

  private receive(received: Received): void {
    const { from, to, subject, text, html, attachments } = received.message;
    const size = attachments.reduce(
      (sum, { content }) => sum + content.length,
      2 * (text.length + html.length),
    );
    this.arrivals.push({
      description: `${quote(subject)} from ${from} to ${to.join(', ')}`,
      received,
      size,
    });
    this.keptBytes += size;
    for (const old of this.arrivals) {
      if (this.keptBytes <= MOST_KEPT) break;
      this.keptBytes -= old.size;
      Object.assign(old, { received: undefined, size: 0 });
    }
    for (const mark of marksIn(received)) this.confirm(mark);
    for (const waiter of this.waiters) waiter();
  }

  private failure(reason: string, position: number): never {
    const listed = this.arrivals.slice(position).map(({ description }) => `  ${description}`);
    const more = listed.length > MOST_LISTED ? [`  and ${listed.length - MOST_LISTED} more`] : [];
    const arrived =
      listed.length > 0
        ? ['What did arrive:', ...listed.slice(0, MOST_LISTED), ...more]
        : ['No mail arrived at all.'];
    throw new Error(
      [
        reason,
        ...(this.problem ? [`The mailbox could not be read: ${this.problem}`] : arrived),
      ].join('\n  '),
    );
  }

  private poll(): void {
    this.syncing ??= this.source
      ?.sync()
      .then(() => undefined, messageOf)
      .then((problem) => void ([this.problem, this.syncing] = [problem, undefined]));
  }

  private until<T>(
    find: () => T | undefined,
    time: number,
    signal: AbortSignal,
  ): Promise<T | undefined> {
    return new Promise((resolve, reject) => {
      const end = (): void => {
        clearTimeout(timer);
        signal.removeEventListener('abort', end);
        this.waiters.delete(check);
        if (this.waiters.size === 0) this.poller = void clearInterval(this.poller);
        if (signal.aborted) reject(new Error('the run was interrupted.'));
        else resolve(find());
      };
      const check = (): void => void (find() !== undefined && end());
      const timer = setTimeout(end, signal.aborted ? 0 : Math.min(Math.max(0, time), 2 ** 31 - 1));
      signal.addEventListener('abort', end);
      this.waiters.add(check);
      this.poller ??= setInterval(() => this.poll(), SYNC_INTERVAL);
      this.poll();
      check();
    });
  }
}
