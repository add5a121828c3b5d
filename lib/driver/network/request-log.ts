import { shorten } from '../../base/text/shorten';
import type { RequestOutcome, RequestRecord } from '../../bridge/records';
import type { Bidi, BidiEvent } from '../protocol/bidi';
import type { RequestOutline } from '../protocol/extensions';
import { fromHeaders } from '../protocol/headers';
import { hasBody, sentBodyOf } from './bodies';
import { isPartServers } from './part-server';
import { SecretWatch } from './secret-watch';
import { kindOf } from '../protocol/request-events';

const MOST_REQUESTS_KEPT = 5000;
const MOST_OUTCOMES = 500;
/** Beyond this, the oldest bodies are dropped. */
const MOST_BODY_TEXT = 50_000_000;

/** A request, and what has become of it so far. */
export interface Exchange {
  id: string;
  /** Rises with each request of the user. */
  number: number;
  sentAt: number;
  /** When the page made it, by the browser's clock. */
  madeAt?: number;
  record: RequestRecord;
  isSocket: boolean;
  isPreflight: boolean;
  /** Settles when `record.body` has been filled in. */
  bodyRead?: Promise<unknown>;
  responseHeaders?: Record<string, string>;
  isStubbed?: boolean;
  isComplete?: boolean;
}

/** The requests that one user's pages have made. */
export class RequestLog {
  /** The origins of the documents that this user has loaded. */
  readonly origins = new Set<string>();
  readonly secrets = new SecretWatch();
  count = 0;
  private readonly byKey = new Map<string, Exchange>();
  private bodyText = 0;

  constructor(private readonly bidi: Bidi) {}

  get exchanges(): Exchange[] {
    return [...this.byKey.values()];
  }

  get requests(): RequestRecord[] {
    return this.exchanges.map(({ record }) => record);
  }

  async requestsWithBodies(): Promise<RequestRecord[]> {
    await Promise.all(this.exchanges.flatMap(({ bodyRead }) => bodyRead ?? []));
    return this.requests;
  }

  unanswered(since = 0): string[] {
    return this.exchanges
      .filter(({ record, sentAt }) => !record.status && !record.error && sentAt >= since)
      .map(({ record }) => record.url);
  }

  outcomes(since: number): RequestOutcome[] {
    return this.exchanges
      .filter(({ sentAt, isPreflight }) => sentAt >= since && !isPreflight)
      .slice(-MOST_OUTCOMES)
      .map(({ sentAt: at, record: { method, url, status, error } }) => ({
        at,
        method,
        url: shorten(url, 500),
        status,
        error,
      }));
  }

  note({ method, params }: BidiEvent): Exchange | undefined {
    if (!('request' in params)) return undefined;
    const { request, redirectCount, navigation } = params;
    // A redirect to a stub's parts is no request of the page's, and its answer is that of the one before it.
    const isToParts = isPartServers(request.url);
    const leadsToParts =
      'response' in params && isPartServers(fromHeaders(params.response.headers).location ?? '');
    if (leadsToParts || (isToParts && method === 'network.beforeRequestSent')) return undefined;
    // Chromium can tell of a response before it tells of its request.
    const exchange = isToParts
      ? this.byKey.get(`${request.request}/${redirectCount - 1}`)
      : this.exchangeFor(`${request.request}/${redirectCount}`, request, !!navigation);
    if (!exchange) return undefined;
    if (params.navigation) this.origins.add(new URL(exchange.record.url).origin);
    const { record } = exchange;
    if (method === 'network.beforeRequestSent') {
      record.headers = fromHeaders(params.request.headers);
      this.secrets.noteHeaders(record.headers);
      this.secrets.noteSent(record.url);
      exchange.madeAt ??= params.timestamp;
    } else if (method === 'network.responseStarted' || method === 'network.responseCompleted') {
      record.status = params.response.status;
      delete record.error;
      exchange.responseHeaders = fromHeaders(params.response.headers);
      this.secrets.noteHeaders(exchange.responseHeaders);
      exchange.isStubbed = params.response.statusText === 'Stubbed';
      exchange.isComplete ||= method === 'network.responseCompleted';
    } else if (method === 'network.fetchError') {
      exchange.isComplete = true;
      if (!record.status) record.error = params.errorText;
    }
    return exchange;
  }

  noteBegun(request: RequestOutline, madeAt: number): void {
    const exchange = this.exchangeFor(`${request.request}/0`, request, false);
    if (exchange) exchange.madeAt ??= madeAt;
  }

  private exchangeFor(key: string, request: RequestOutline, isPage: boolean): Exchange | undefined {
    const { method, url } = request;
    if (this.byKey.has(key) || !/^https?:/.test(url)) return this.byKey.get(key);
    const { pathname } = new URL(url);
    // Some browsers ask for this by themselves, and others do not.
    if (pathname === '/favicon.ico' && !isPage) return undefined;
    const headers = fromHeaders(request.headers);
    const exchange: Exchange = {
      id: request.request,
      number: this.count++,
      sentAt: Date.now(),
      record: { method, url, headers },
      isSocket: kindOf(request) === 'socket',
      isPreflight: method === 'OPTIONS' && 'access-control-request-method' in headers,
    };
    if (hasBody(request))
      exchange.bodyRead = sentBodyOf(this.bidi, request).then((body) => this.keep(exchange, body));
    if (this.byKey.set(key, exchange).size > MOST_REQUESTS_KEPT) {
      const [oldest, { record }] = this.byKey.entries().next().value as [string, Exchange];
      this.bodyText -= record.body?.length ?? 0;
      this.byKey.delete(oldest);
    }
    return exchange;
  }

  private keep({ record }: Exchange, body: string | undefined): void {
    if (body === undefined) return;
    record.body = body;
    this.secrets.noteSent(body);
    this.bodyText += body.length;
    for (const { record: older } of this.byKey.values()) {
      if (this.bodyText <= MOST_BODY_TEXT) return;
      this.bodyText -= older.body?.length ?? 0;
      delete older.body;
    }
  }
}
