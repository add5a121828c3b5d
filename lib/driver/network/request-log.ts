import type { RequestRecord } from '../../bridge/records';
import type { BidiEvent, Protocol } from '../protocol/bidi';
import { bytesText } from '../protocol/headers';

const MOST_REQUESTS_KEPT = 5000;

/** The requests that one user's pages have made. */
export class RequestLog {
  /** The origins of the documents that this user has loaded. */
  readonly origins = new Set<string>();
  private readonly records = new Map<string, RequestRecord & { sentAt: number }>();

  get requests(): RequestRecord[] {
    return Array.from(this.records.values(), ({ sentAt: _, ...record }) => record);
  }

  unanswered(since = 0): string[] {
    return [...this.records.values()]
      .filter(({ status, error, sentAt }) => !status && !error && sentAt >= since)
      .map(({ url }) => url);
  }

  note({ method, params }: BidiEvent): void {
    if (!('request' in params)) return;
    // Chromium can tell of a response before it tells of its request.
    const record = this.recordFor(`${params.request.request}/${params.redirectCount}`, params);
    if (!record) return;
    if (method === 'network.beforeRequestSent') {
      record.headers = Object.fromEntries(
        params.request.headers.map(({ name, value }) => [name.toLowerCase(), bytesText(value)]),
      );
    } else if (method === 'network.responseStarted') {
      record.status = params.response.status;
      delete record.error;
    } else if (method === 'network.fetchError' && !record.status) {
      record.error = params.errorText;
    }
  }

  private recordFor(
    key: string,
    { request, navigation }: Protocol.Network.BaseParameters,
  ): RequestRecord | undefined {
    const { method, url } = request;
    if (this.records.has(key) || !/^https?:/.test(url)) return this.records.get(key);
    const { origin, pathname } = new URL(url);
    // Some browsers ask for this by themselves, and others do not.
    if (pathname === '/favicon.ico' && !navigation) return undefined;
    if (navigation) this.origins.add(origin);
    this.records.set(key, { method, url, headers: {}, sentAt: Date.now() });
    if (this.records.size > MOST_REQUESTS_KEPT)
      this.records.delete(this.records.keys().next().value as string);
    return this.records.get(key);
  }
}
