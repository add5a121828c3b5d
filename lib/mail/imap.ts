import type { FetchMessageObject, ImapFlow } from 'imapflow';
import { messageOf } from '../base/message-of';
import { quote } from '../base/text/quote';
import { UsageError } from '../base/usage-error';
import { Cursor, listLast, printOf, storedAtOf } from './imap-cursor';
import { NETWORK_TIMEOUT, serverOf, signIn, wordsOf } from './imap-sign-in';
import { LARGEST_MESSAGE, type ImapConfig } from './message';
import { parseMessage, type Received } from './parse';
import { LastingProblem, type MailSource, type Sink, type Slot } from './source';

const FIRST_PAUSE = 1000;
const LONGEST_PAUSE = 30_000;
/** Between looks, where the server cannot say by itself that mail has come. */
const LONGEST_PAUSE_WITHOUT_IDLE = 5000;
const MOST_TRIES = 8;
const MOST_SPAM_READ = 10;
const CLOCK_SKEW = 300_000;

/** Reads what arrives in a real mailbox. It opens the mailbox read-only, so it can change nothing. */
export class ImapSource implements MailSource {
  readonly env = {};
  private client: ImapFlow | undefined;
  private readonly cursor = new Cursor();
  private readonly unread = new Set<{ message: FetchMessageObject; slot: Slot; tries: number }>();
  private queue: Promise<unknown> = Promise.resolve();
  private nextSync: Promise<void> | undefined;
  /** Why the last connection could not be made, and when another may be tried. */
  private failedTry: { error: unknown; pause: number; until: number } | undefined;
  private onNewMail: (() => void) | undefined;
  private isClosed = false;

  private constructor(
    private readonly config: ImapConfig,
    private readonly sink: Sink,
  ) {}

  static async open(config: ImapConfig, sink: Sink): Promise<ImapSource> {
    const source = new ImapSource(config, sink);
    await source.connect().catch((error: unknown) => {
      throw new UsageError(`config.mail.imap: ${messageOf(error)}`);
    });
    return source;
  }

  /** All who ask before a look has begun share it. */
  sync(): Promise<void> {
    return (this.nextSync ??= this.inTurn((client) => {
      this.nextSync = undefined;
      return this.fetchNew(client);
    }).catch((error: unknown) => {
      this.nextSync = undefined;
      throw error;
    }));
  }

  watch(onSync: (problem?: unknown) => void): () => void {
    let timer: NodeJS.Timeout | undefined;
    let pause = FIRST_PAUSE;
    const look = async (): Promise<void> => {
      clearTimeout(timer);
      await this.sync().then(() => onSync(), onSync);
      if (this.onNewMail !== onNewMail) return;
      const idles = !!this.client?.usable && this.client.capabilities.has('IDLE');
      if (idles && !this.nextSync) this.client?.idle().catch(() => {});
      // Even a server that idles can be slow to tell.
      clearTimeout(timer);
      timer = setTimeout(onNewMail, pause);
      pause = Math.min(pause * 2, idles ? LONGEST_PAUSE : LONGEST_PAUSE_WITHOUT_IDLE);
    };
    const onNewMail = (): void => void look();
    (this.onNewMail = onNewMail)();
    return () => {
      clearTimeout(timer);
      if (this.onNewMail === onNewMail) this.onNewMail = undefined;
    };
  }

  spam(since: number): Promise<{ folder: string; received: Received }[]> {
    return this.inTurn(async (client) => {
      const found: { folder: string; received: Received }[] = [];
      const folders = (await client.list()).filter(
        ({ path, name, specialUse }) =>
          path !== this.config.mailbox &&
          (specialUse === '\\Junk' || /^(spam|junk|bulk)/i.test(name)),
      );
      try {
        for (const { path: folder } of folders) {
          await client.mailboxOpen(folder, { readOnly: true });
          for (const message of await listLast(client, MOST_SPAM_READ)) {
            const isRecent = (storedAtOf(message) ?? Infinity) > since - CLOCK_SKEW;
            if (isRecent && (message.size ?? 0) <= LARGEST_MESSAGE)
              found.push({ folder, received: await this.read(client, message) });
          }
        }
      } finally {
        if (folders.length > 0) await this.openMailbox(client);
      }
      return found;
    });
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.onNewMail = undefined;
    this.client?.close();
  }

  private inTurn<T>(work: (client: ImapFlow) => Promise<T>): Promise<T> {
    const attempt = async (): Promise<T> => {
      const client = this.client?.usable ? this.client : await this.connect();
      // A server that has gone silent would otherwise hold every later look.
      const timer = setTimeout(() => client.close(), 4 * NETWORK_TIMEOUT);
      return work(client).finally(() => clearTimeout(timer));
    };
    const done = this.queue.then(async () => {
      const wasUsable = this.client?.usable;
      // A connection can drop unnoticed, so that one failure only means that a new one is needed.
      return attempt().catch((error: unknown) => {
        if (wasUsable && !this.client?.usable) return attempt();
        throw (error as { responseText?: string }).responseText ? new Error(wordsOf(error)) : error;
      });
    });
    this.queue = done.catch(() => {});
    return done;
  }

  /** Sign-ins that keep failing get an account locked, so each waits longer, and a refusal ends them. */
  private async connect(): Promise<ImapFlow> {
    const { failedTry } = this;
    if (this.isClosed) throw new Error('The inbox has been closed.');
    if (failedTry && (failedTry.error instanceof LastingProblem || Date.now() < failedTry.until))
      throw failedTry.error;
    this.client?.close();
    try {
      const client = (this.client = await signIn(this.config));
      if (this.isClosed) throw new Error('The inbox has been closed.');
      await this.openMailbox(client);
      const connectedAt = Date.now();
      client.on('exists', () => client.idling && this.onNewMail?.());
      client.on('close', () => Date.now() - connectedAt > LONGEST_PAUSE && this.onNewMail?.());
      this.failedTry = undefined;
      return client;
    } catch (error) {
      this.client?.close();
      const pause = Math.min((failedTry?.pause ?? FIRST_PAUSE / 2) * 2, LONGEST_PAUSE);
      this.failedTry = { error, pause, until: Date.now() + pause };
      throw error;
    }
  }

  private async openMailbox(client: ImapFlow): Promise<void> {
    const { mailbox = 'INBOX' } = this.config;
    try {
      const renumbered = await this.cursor.open(
        client,
        await client.mailboxOpen(mailbox, { readOnly: true }),
      );
      if (renumbered.length === 0) return;
      for (const waiting of this.unread) {
        const same = renumbered.findLast(
          (message) => printOf(message) === printOf(waiting.message),
        );
        if (same) waiting.message = same;
        else this.unread.delete(waiting);
      }
    } catch (error) {
      client.close();
      throw new Error(
        `${serverOf(this.config)} could not open the mailbox ${mailbox} (${wordsOf(error)}).`,
        { cause: error },
      );
    }
  }

  private async read(client: ImapFlow, { uid }: FetchMessageObject): Promise<Received> {
    const fetched = await client.fetchOne(String(uid), { source: true }, { uid: true });
    if (!fetched || !fetched.source?.length) throw new Error('the server sent nothing');
    return parseMessage(fetched.source);
  }

  private async fetchNew(client: ImapFlow): Promise<void> {
    // A server tells of new messages only in answer to a command.
    await client.noop();
    if (!client.usable) throw new Error('The connection was lost.');
    for (const message of await this.cursor.advance(client)) {
      const { size = 0 } = message;
      const slot = this.sink.reserve(storedAtOf(message));
      if (size <= LARGEST_MESSAGE) this.unread.add({ message, slot, tries: 0 });
      else
        slot.explain(
          `a message of ${Math.round(size / 2 ** 20)} MB: refused (over the limit of 25 MB)`,
        );
    }
    // The least tried first, since one that fails may take the connection with it.
    for (const waiting of [...this.unread].sort((a, b) => a.tries - b.tries)) {
      const { message, slot } = waiting;
      if (++waiting.tries >= MOST_TRIES) this.unread.delete(waiting);
      try {
        slot.fill(await this.read(client, message));
        this.unread.delete(waiting);
      } catch (error) {
        const subject = message.envelope?.subject;
        slot.explain(
          `${subject ? quote(subject) : `message ${message.uid}`}, which could not be fetched (${wordsOf(error)})`,
        );
      }
      if (!client.usable) throw new Error('The connection was lost.');
    }
  }
}
