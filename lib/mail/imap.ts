import { ImapFlow } from 'imapflow';
import { isLoopback } from '../base/loopback';
import { messageOf } from '../base/message-of';
import { UsageError } from '../base/usage-error';
import { LARGEST_MESSAGE, type ImapConfig } from './message';
import { parseMessage } from './parse';
import type { MailSource, Sink } from './source';

const NETWORK_TIMEOUT = 15_000;

/** Reads what arrives in a real mailbox. It opens the mailbox read-only, so it can change nothing. */
export class ImapSource implements MailSource {
  readonly env = {};
  private client: ImapFlow | undefined;
  /** Messages from this UID on are new. Clocks play no part, since the server's may differ from ours. */
  private next: { uid: number; validity: bigint } | undefined;
  private queue: Promise<unknown> = Promise.resolve();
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

  sync(): Promise<void> {
    // A connection can drop unnoticed, so one failure only means that a new one is needed.
    const synced = this.queue.then(() =>
      this.fetchNew().catch(() => this.connect().then(() => this.fetchNew())),
    );
    this.queue = synced.catch(() => {});
    return synced;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.client?.close();
  }

  private async connect(): Promise<void> {
    const { host, user, password, mailbox = 'INBOX', port: givenPort } = this.config;
    const secure = this.config.secure ?? givenPort !== 143;
    const port = givenPort ?? (secure ? 993 : 143);
    this.client?.close();
    if (this.isClosed) throw new Error('The inbox has been closed.');
    const client = (this.client = new ImapFlow({
      host,
      port,
      secure,
      // The password never crosses a network in the clear.
      ...(!secure && { doSTARTTLS: !isLoopback(host) }),
      tls: { rejectUnauthorized: true },
      auth: { user, pass: password },
      logger: false,
      disableAutoIdle: true,
      connectionTimeout: NETWORK_TIMEOUT,
      greetingTimeout: NETWORK_TIMEOUT,
    }));
    client.on('error', () => {});
    try {
      await client.connect();
      const { uidNext, uidValidity } = await client.mailboxOpen(mailbox, { readOnly: true });
      if (this.next?.validity !== uidValidity) this.next = { uid: uidNext, validity: uidValidity };
    } catch (error) {
      client.close();
      const { authenticationFailed, responseText } = error as {
        authenticationFailed?: boolean;
        responseText?: string;
      };
      const what = authenticationFailed
        ? `refused the password of ${user}`
        : `could not open the mailbox ${mailbox}`;
      throw new Error(`${host}:${port} ${what} (${responseText ?? messageOf(error)}).`, {
        cause: error,
      });
    }
  }

  private async fetchNew(): Promise<void> {
    const { client, next } = this;
    if (!client?.usable || !next) throw new Error('The connection was lost.');
    // A server that has gone silent would otherwise hold every later look.
    const timer = setTimeout(() => client.close(), 4 * NETWORK_TIMEOUT);
    try {
      // A server tells of new messages only in answer to a command.
      await client.noop();
      if (!client.usable) throw new Error('The connection was lost.');
      // "n:*" always takes in the last message, even one before n.
      const listed = await client.fetchAll(
        `${next.uid}:*`,
        { uid: true, size: true },
        { uid: true },
      );
      for (const { uid, size = 0 } of listed
        .filter((message) => message.uid >= next.uid)
        .sort((a, b) => a.uid - b.uid)) {
        const fetched =
          size <= LARGEST_MESSAGE &&
          (await client.fetchOne(String(uid), { source: true }, { uid: true }));
        if (!client.usable) throw new Error('The connection was lost.');
        if (size > LARGEST_MESSAGE)
          this.sink.refuse(
            `a message of ${Math.round(size / 2 ** 20)} MB: refused (over the limit of 25 MB)`,
          );
        if (fetched && fetched.source) {
          await parseMessage(fetched.source).then(
            (received) => this.sink.receive(received),
            (error: unknown) =>
              this.sink.refuse(`a message that cannot be read (${messageOf(error)})`),
          );
        }
        next.uid = uid + 1;
      }
    } finally {
      clearTimeout(timer);
    }
  }
}
