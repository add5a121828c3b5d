/** Each makes the browser remember something, or send something later, that cannot be wiped. */
const LASTING_HEADER =
  /^(www-authenticate|accept-ch|critical-ch|nel|report-to|reporting-endpoints|use-as-dictionary|set-login|sec(ure)?-session-registration|attribution-reporting-.*|sec-private-state-token)$/;

const isLasting = (name: string, value: string, url: string): boolean =>
  LASTING_HEADER.test(name) ||
  (name === 'strict-transport-security' && /^(https|wss):/.test(url)) ||
  // Such a page is left for another process, and its last words go unreported.
  (/^(cross-origin-opener|document-isolation)-policy$/.test(name) && value !== 'unsafe-none') ||
  (name === 'origin-agent-cluster' && value !== '?1');

/** A request whose answer could still set a cookie. */
export interface Unanswered {
  url: string;
  /** The id of the tab or worker that made it. */
  maker: string;
  /** False for what may be a beacon, which is reported as cancelled when its page goes, and carries on. */
  endsWithMaker: boolean;
}

/** A document's origin, and then those of the pages around it. Its storage is partitioned by them. */
export type Partition = string;

const WITHIN = ' in ';

export const originOf = (partition: Partition): string => partition.split(WITHIN)[0] ?? '';

/** What one user's pages have touched, as Chromium itself reports it. */
export class Footprint {
  /** Each that a document has been in. */
  readonly partitions = new Set<Partition>();
  /** Those of the documents that are there now, by frame. */
  readonly frames = new Map<string, Partition>();
  /** By their id. */
  readonly unanswered = new Map<string, Unanswered>();
  /** The first thing that it did which cannot be wiped. */
  lasting: string | undefined;
  /** Set from when its session storage is emptied until the wipe is over. */
  isLeaving = false;
  /** The types of the workers that it has had. */
  readonly workers = new Set<string>();

  noteLasting(what: string): void {
    this.lasting ??= what;
  }

  noteDocument(frame: string, parent: string | undefined, address: string): void {
    const around = parent && this.frames.get(parent);
    this.frames.delete(frame);
    if (/^about:(blank|srcdoc)\b/.test(address))
      return void (around && this.frames.set(frame, around));
    const { origin = 'null' } = URL.parse(address) ?? {};
    if (!/^https?:/.test(origin)) return this.noteLasting(`it showed ${address.slice(0, 60)}`);
    if (parent && !around) return this.noteLasting(`it had a frame from ${origin} in a blank page`);
    const partition = !around
      ? origin
      : originOf(around) === origin
        ? around
        : origin + WITHIN + around;
    if (this.isLeaving) this.noteLasting(`it went to ${origin} as it left`);
    this.frames.set(frame, partition);
    this.partitions.add(partition);
  }

  noteRequest(id: string, request: Unanswered): void {
    if (!/^(http|ws)s?:/.test(request.url)) return;
    this.unanswered.set(id, request);
    if (/^\w+:\/\/[^/?#]*@/.test(request.url)) this.noteLasting('it had a password in an address');
  }

  noteHeaders(id: string, headers: Record<string, string>): void {
    const url = this.unanswered.get(id)?.url ?? 'a server';
    for (const [name, value] of Object.entries(headers))
      if (isLasting(name.toLowerCase(), value, url))
        this.noteLasting(`it got the header ${name} from ${url}`);
  }
}
