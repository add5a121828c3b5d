import { randomBytes } from 'node:crypto';
import { formatDuration } from '../base/text/format-duration';
import { messageOf } from '../base/message-of';
import { quote } from '../base/text/quote';
import { within } from '../base/within';
import type { Workspace } from '../base/workspace';
import { marksIn, matches } from './matches';
import type { MailConfig, MailMessage, MailPosition, MailQuery } from './message';
import type { Received } from './parse';
import { LastingProblem, type MailSource, type Sink } from './source';

/** How long a test's start waits for the server to say what it holds. */
const START_PATIENCE = 300;
/** For each of the two looks that follow a wait in vain. */
const LAST_LOOK = 1000;
/** A server gives its times in whole seconds. */
const CLOCK_STEP = 1000;
const MOST_LISTED = 10;
/** Of message bodies, in bytes. Older ones are let go. */
const MOST_KEPT = 200 * 2 ** 20;

interface Arrival {
  description: string;
  received?: Received;
  size: number;
  storedAt?: number;
}

/** The run's mail. It lives in the command's own process, which never blocks and which all workers share. */
export class Mailbox {
  private source: MailSource | undefined;
  private readonly arrivals: Arrival[] = [];
  private keptBytes = 0;
  /** For each mark handed out: how much mail there was then, and when its own arrived. */
  private readonly marks = new Map<string, { index: number; arrivedAt?: number }>();
  private readonly waiters = new Set<() => void>();
  private stopWatching: (() => void) | undefined;
  private problem: unknown;
  /** Set while the server takes too long for a test's start to wait for it. */
  private isSlow = false;

  /** For the app's command. */
  get env(): Record<string, string> {
    return this.source?.env ?? {};
  }

  async open(config: MailConfig, workspace: Workspace): Promise<void> {
    const sink: Sink = {
      reserve: (storedAt) => {
        const arrival: Arrival = {
          description: 'a message that was still being fetched',
          size: 0,
          storedAt,
        };
        this.arrivals.push(arrival);
        return {
          fill: (received) => this.receive(arrival, received),
          explain: (description) => (arrival.description = description),
        };
      },
    };
    this.problem = undefined;
    this.source =
      'smtp' in config
        ? await (await import('./smtp.js')).captureSmtp(config.smtp, sink, workspace)
        : await (await import('./imap.js')).ImapSource.open(config.imap, sink);
  }

  async close(): Promise<void> {
    const { source } = this;
    this.source = undefined;
    await source?.close();
  }

  /** How much mail there is at this moment. Only what comes later can match a wait from here. */
  async position(): Promise<MailPosition> {
    const [at, { length: index }] = [Date.now(), this.arrivals];
    const syncing = this.sync().then((isSynced) => {
      this.isSlow = !isSynced || Date.now() - at > START_PATIENCE;
      return isSynced;
    });
    // The test may want no mail at all.
    if (!this.isSlow && (await within(START_PATIENCE, syncing)))
      return { index: this.arrivals.length, at, isRough: false };
    this.isSlow = true;
    return { index, at, isRough: true };
  }

  async waitFor(
    query: MailQuery,
    position: MailPosition,
    time: number,
    signal: AbortSignal,
  ): Promise<MailMessage> {
    const found = await this.until(() => this.find(query, position), time, signal);
    return (
      found?.received?.message ??
      this.fail(`none came within ${formatDuration(time)}.`, position, (received) =>
        matches(received, query),
      )
    );
  }

  /** Throws if a matching message comes, and also if it cannot tell. */
  async expectNone(
    query: MailQuery,
    position: MailPosition,
    time: number,
    signal: AbortSignal,
  ): Promise<void> {
    const found = await this.until(() => this.find(query, position), time, signal);
    if (found) throw new Error(`one came: ${found.description}.`);
    if (this.problem) throw new Error(`the mailbox could not be read: ${messageOf(this.problem)}`);
    const unread = this.since(position).find(({ received }) => !received);
    if (unread)
      throw new Error(`a message could not be read, and may be one: ${unread.description}.`);
    const spam = await this.inSpam(position.at, (received) => matches(received, query));
    if (spam)
      throw new Error(
        `one is in the spam folder ${quote(spam.folder)}: ${quote(spam.received.message.subject)}.`,
      );
  }

  private since({ index, at, isRough }: MailPosition): Arrival[] {
    return this.arrivals
      .slice(index)
      .filter(({ storedAt = Infinity }) => !isRough || storedAt > at - CLOCK_STEP);
  }

  private find(query: MailQuery, position: MailPosition): Arrival | undefined {
    return this.since(position).find(({ received }) => received && matches(received, query));
  }

  private async inSpam(
    since: number,
    isWanted: (received: Received) => boolean,
  ): Promise<{ folder: string; received: Received } | undefined> {
    const looking = this.problem ? undefined : this.source?.spam?.(since).catch(() => undefined);
    return (await within(LAST_LOOK, Promise.resolve(looking)))?.find(({ received }) =>
      isWanted(received),
    );
  }

  /** 24 hexadecimal digits, for a form to carry into its mail. */
  newMark(): string {
    const mark = randomBytes(12).toString('hex');
    this.marks.set(mark, { index: this.arrivals.length });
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
    time: number,
    signal: AbortSignal,
  ): Promise<number> {
    const arrivedAt = await this.until(
      () => this.marks.get(mark)?.arrivedAt,
      sentAt + time - Date.now(),
      signal,
    );
    const delay = arrivedAt === undefined ? Infinity : Math.max(0, arrivedAt - sentAt);
    if (delay <= time) return delay;
    const late = delay < Infinity ? ` It came after ${formatDuration(delay)}.` : '';
    return this.fail(
      `no message with [FormTester:${mark}] came within ${formatDuration(time)}.${late}`,
      { index: this.marks.get(mark)?.index ?? 0, at: sentAt },
      (received) => marksIn(received).includes(mark),
    );
  }

  private receive(arrival: Arrival, received: Received): void {
    const { from, to, subject, text, html, attachments } = received.message;
    const size = attachments.reduce(
      (sum, { content }) => sum + content.length,
      2 * (text.length + html.length),
    );
    Object.assign(arrival, {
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

  private async fail(
    reason: string,
    { index, at }: Pick<MailPosition, 'index' | 'at'>,
    isWanted: (received: Received) => boolean,
  ): Promise<never> {
    const { problem } = this;
    const spam = await this.inSpam(at, isWanted);
    const listed = this.arrivals.slice(index).map(({ description }) => `  ${description}`);
    const more = listed.length > MOST_LISTED ? [`  and ${listed.length - MOST_LISTED} more`] : [];
    const lines = [
      problem instanceof LastingProblem ? 'none can come.' : reason,
      ...(spam
        ? [
            `One that matches is in the spam folder ${quote(spam.folder)}: ${quote(spam.received.message.subject)}.`,
          ]
        : []),
      ...(problem ? [`The mailbox could not be read: ${messageOf(problem)}`] : []),
      ...(listed.length > 0 ? ['What did arrive:', ...listed.slice(0, MOST_LISTED), ...more] : []),
      ...(listed.length === 0 && !problem && !spam ? ['No mail arrived at all.'] : []),
    ];
    throw new Error(lines.join('\n  '));
  }

  private noteSync(problem?: unknown): void {
    this.problem = problem;
    for (const waiter of this.waiters) waiter();
  }

  private async sync(): Promise<boolean> {
    await this.source?.sync().then(
      () => this.noteSync(),
      (problem: unknown) => this.noteSync(problem),
    );
    return !this.problem;
  }

  private async until<T>(
    find: () => T | undefined,
    time: number,
    signal: AbortSignal,
  ): Promise<T | undefined> {
    const isOver = (): boolean =>
      find() !== undefined || signal.aborted || this.problem instanceof LastingProblem;
    if (!isOver()) {
      await new Promise<void>((resolve) => {
        const end = (): void => {
          clearTimeout(timer);
          signal.removeEventListener('abort', end);
          this.waiters.delete(check);
          if (this.waiters.size === 0) this.stopWatching = void this.stopWatching?.();
          resolve();
        };
        const check = (): void => void (isOver() && end());
        const timer = setTimeout(end, Math.min(Math.max(0, time), 2 ** 31 - 1));
        signal.addEventListener('abort', end);
        this.waiters.add(check);
        this.stopWatching ??= this.source?.watch?.((problem) => this.noteSync(problem));
      });
    }
    // The pause between looks may have been long.
    if (!isOver() && (await within(LAST_LOOK, this.sync())) === undefined)
      this.problem ??= new Error('the server is slow to answer.');
    if (signal.aborted) throw new Error('the run was interrupted.');
    return find();
  }
}
