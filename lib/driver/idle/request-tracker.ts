import { REACTION } from './timings';

/** A `background` request is one whose answer no page waits for before it goes on. */
export type RequestKind = 'script' | 'socket' | 'background' | 'data' | 'asset';

/** What the browser says of a request, whichever browser it is. */
export type RequestEvent = { id: string } & (
  | {
      is: 'begun';
      method: string;
      url: string;
      kind: RequestKind;
      frame: string;
      /** Whether the page's HTML asked for it. */
      isParsed: boolean;
    }
  /** Its response has begun, and the end of that may never be reported. */
  | { is: 'unread' }
  /** It was told to go elsewhere. A page that does not follow redirects ends it here, unannounced. */
  | { is: 'redirected' }
  | { is: 'ended' }
);

export interface TrackedRequest extends Omit<Extract<RequestEvent, { is: 'begun' }>, 'is'> {
  startedAt: number;
  endedAt?: number;
  redirectedAt?: number;
  mayBeUnread?: boolean;
}

const MOST_ENDED_KEPT = 2000;

/** One tab's requests, as the browser reports them. It knows of those that no script makes. */
export class RequestTracker {
  readonly #open = new Map<string, TrackedRequest>();
  /** One request can be reported by two events, in either order. */
  readonly #ended = new Set<string>();
  #justEnded: TrackedRequest[] = [];
  #latestScript: TrackedRequest | undefined;

  get open(): TrackedRequest[] {
    return [...this.#open.values()];
  }

  /** The script that arrived last, until the page is known to have run it. */
  get scriptToRun(): TrackedRequest | undefined {
    return this.#latestScript;
  }

  /** Those that are open, or that the page may not have dealt with yet. */
  stillOpen(now: number): TrackedRequest[] {
    return [...this.open, ...this.#endedSince(now - REACTION)];
  }

  handle(event: RequestEvent, now: number): void {
    const known = this.#open.get(event.id);
    if (event.is === 'ended') return this.#end(event.id, now);
    if (known && event.is === 'unread') known.mayBeUnread = true;
    else if (known) known.redirectedAt = event.is === 'redirected' ? now : undefined;
    else if (event.is !== 'begun' || this.#ended.has(event.id)) return;
    else if (event.kind === 'background' || event.kind === 'socket') this.#forget(event.id);
    else this.#open.set(event.id, { ...event, startedAt: now });
  }

  noteScriptRun(script: TrackedRequest | undefined): void {
    if (script === this.#latestScript) this.#latestScript = undefined;
  }

  /** A page has run the scripts of its HTML by the time it has loaded. */
  noteLoad(): void {
    if (this.#latestScript?.isParsed) this.#latestScript = undefined;
  }

  /** For a script that no action is to wait for. */
  treatAsData(request: TrackedRequest): void {
    request.kind = 'data';
  }

  /** The browser does not always say what became of a document's requests when it goes. */
  dropFrames(isGone: (frame: string) => boolean): void {
    for (const { id, frame } of this.#open.values()) if (isGone(frame)) this.#forget(id);
    if (this.#latestScript && isGone(this.#latestScript.frame)) this.#latestScript = undefined;
  }

  #endedSince(time: number): TrackedRequest[] {
    return this.#justEnded.filter(({ endedAt = 0 }) => endedAt > time);
  }

  #end(id: string, now: number): void {
    const request = this.#open.get(id);
    this.#forget(id);
    if (!request) return;
    request.endedAt = now;
    this.#justEnded = [...this.#endedSince(now - REACTION), request];
    if (request.kind === 'script') this.#latestScript = request;
  }

  #forget(id: string): void {
    this.#open.delete(id);
    if (this.#ended.add(id).size > MOST_ENDED_KEPT)
      this.#ended.delete(this.#ended.values().next().value as string);
  }
}
