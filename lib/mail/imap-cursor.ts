import type { FetchMessageObject, ImapFlow, MailboxObject } from 'imapflow';

const LISTING = { uid: true, size: true, internalDate: true, envelope: true };
const MOST_REMEMBERED = 200;

export const storedAtOf = ({ internalDate }: FetchMessageObject): number | undefined =>
  new Date(internalDate ?? NaN).getTime() || undefined;

/** What stays the same when a server numbers its messages anew. */
export const printOf = (message: FetchMessageObject): string =>
  `${message.size} ${message.envelope?.messageId ?? storedAtOf(message)} ${message.envelope?.subject}`;

/** The last messages of the open mailbox, oldest first. */
export async function listLast(client: ImapFlow, most: number): Promise<FetchMessageObject[]> {
  const count = client.mailbox ? client.mailbox.exists : 0;
  const listed =
    count > 0 ? await client.fetchAll(`${Math.max(1, count - most + 1)}:*`, LISTING) : [];
  return listed.sort((a, b) => a.uid - b.uid);
}

/** Knows which messages of a mailbox are new. Clocks play no part, since the server's may differ from ours. */
export class Cursor {
  private nextUid: number | undefined;
  private validity: bigint | undefined;
  /** Of the latest messages, oldest first. */
  private prints: string[] = [];
  private newestAt = 0;

  /** For each opening of the mailbox. Gives its last messages if their numbers have changed. */
  async open(
    client: ImapFlow,
    { uidNext, uidValidity }: MailboxObject,
  ): Promise<FetchMessageObject[]> {
    const isFirst = this.nextUid === undefined;
    if (!isFirst && uidValidity === this.validity) return [];
    const last = await listLast(client, isFirst ? MOST_REMEMBERED / 10 : MOST_REMEMBERED);
    // A server need not say which number comes next.
    const afterLast = (last.at(-1)?.uid ?? 0) + 1;
    this.validity = uidValidity;
    if (isFirst) {
      this.nextUid = uidNext || afterLast;
      for (const message of last) if (message.uid < this.nextUid) this.remember(message);
      return [];
    }
    const unmatched = [...this.prints];
    const isKnown = last.map((message) => {
      const index = unmatched.indexOf(printOf(message));
      return index >= 0 && !!unmatched.splice(index, 1);
    });
    const lastKnown = isKnown.lastIndexOf(true);
    const firstNew =
      lastKnown >= 0
        ? last[lastKnown + 1]
        : last.find((message) => (storedAtOf(message) ?? Infinity) >= this.newestAt);
    this.nextUid = firstNew?.uid ?? afterLast;
    return last;
  }

  /** The messages that have come since the last time. */
  async advance(client: ImapFlow): Promise<FetchMessageObject[]> {
    const from = this.nextUid ?? 1;
    // "n:*" always takes in the last message, even one before n.
    const listed = (await client.fetchAll(`${from}:*`, LISTING, { uid: true }))
      .filter(({ uid }) => uid >= from)
      .sort((a, b) => a.uid - b.uid);
    for (const message of listed) this.remember(message);
    this.nextUid = (listed.at(-1)?.uid ?? from - 1) + 1;
    return listed;
  }

  private remember(message: FetchMessageObject): void {
    this.prints = [...this.prints.slice(1 - MOST_REMEMBERED), printOf(message)];
    this.newestAt = Math.max(this.newestAt, storedAtOf(message) ?? 0);
  }
}
