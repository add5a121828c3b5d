import type { RouteAnswer, UserSettings } from '../../bridge/calls';
import type { RequestRecord } from '../../bridge/records';
import type { BidiEvent, Protocol } from '../protocol/bidi';
import type { Browser } from '../model/browser';

const MOST_REQUESTS_KEPT = 5000;

export const bytesText = (bytes: Protocol.Network.BytesValue): string =>
  bytes.type === 'string' ? bytes.value : Buffer.from(bytes.value, 'base64').toString();

export const toHeaders = (headers: Record<string, string>): Protocol.Network.Header[] =>
  Object.entries(headers).map(([name, value]) => ({ name, value: { type: 'string', value } }));

/** One user's requests: records them, answers routed ones and supplies credentials. */
export class Network {
  /** Tabs that the driver opened for its own ends. Each of their requests gets an empty page. */
  readonly blankTabs = new Set<string>();
  /** The origins of the documents that this user has loaded. */
  readonly origins = new Set<string>();
  private readonly log = new Map<string, RequestRecord & { sentAt: number }>();
  private readonly challenged = new Set<string>();
  private routes: { pattern: RegExp; answer: RouteAnswer }[] = [];
  private readonly holds = new Map<string, () => void>();
  credentials: UserSettings['httpCredentials'];

  constructor(private readonly browser: Browser) {}

  get requests(): RequestRecord[] {
    return Array.from(this.log.values(), ({ sentAt: _, ...record }) => record);
  }

  unanswered(since = 0): string[] {
    return [...this.log.values()]
      .filter(({ status, error, sentAt }) => !status && !error && sentAt >= since)
      .map(({ url }) => url);
  }

  async intercept(phase: 'beforeRequestSent' | 'authRequired'): Promise<void> {
    if (!this.holds.has(phase))
      this.holds.set(phase, await this.browser.interception.acquire(phase));
  }

  async route(pattern: RegExp, answer: RouteAnswer | undefined): Promise<void> {
    this.routes = this.routes.filter((route) => String(route.pattern) !== String(pattern));
    if (!answer) return;
    this.routes.unshift({ pattern, answer });
    await this.intercept('beforeRequestSent');
  }

  close(): void {
    for (const release of this.holds.values()) release();
    this.holds.clear();
  }

  handle(event: BidiEvent, pageUrl: string): void {
    const { method, params } = event;
    if (!('request' in params)) return;
    const { request } = params;
    const key = `${request.request}/${params.redirectCount}`;
    const isOwn = this.blankTabs.has(params.context ?? '');
    // Chromium can tell of a response before it tells of its request.
    const record = isOwn ? undefined : this.recordFor(key, params);
    if (method === 'network.beforeRequestSent') {
      const headers = request.headers.map(({ name, value }) => [
        name.toLowerCase(),
        bytesText(value),
      ]);
      if (record) record.headers = Object.fromEntries(headers) as Record<string, string>;
      const answer = isOwn
        ? { status: 200, headers: { 'content-type': 'text/html' }, body: Buffer.from('<p>') }
        : this.routes.find(({ pattern }) => pattern.test(request.url))?.answer;
      if (answer && params.isBlocked) this.answer(request, answer, pageUrl);
      else this.browser.interception.release(event);
    } else if (method === 'network.authRequired') {
      if (!params.isBlocked || !this.authenticate(request))
        this.browser.interception.release(event);
    } else if (method === 'network.responseStarted' && record) {
      record.status = params.response.status;
      delete record.error;
    } else if (method === 'network.fetchError' && record && !record.status) {
      record.error = params.errorText;
    }
  }

  private recordFor(
    key: string,
    { request, navigation }: Protocol.Network.BaseParameters,
  ): RequestRecord | undefined {
    const { method, url } = request;
    if (this.log.has(key) || !/^https?:/.test(url)) return this.log.get(key);
    const { origin, pathname } = new URL(url);
    // Some browsers ask for this by themselves, and others do not.
    if (pathname === '/favicon.ico' && !navigation) return undefined;
    if (navigation) this.origins.add(origin);
    this.log.set(key, { method, url, headers: {}, sentAt: Date.now() });
    if (this.log.size > MOST_REQUESTS_KEPT) this.log.delete(this.log.keys().next().value as string);
    return this.log.get(key);
  }

  private answer(
    { request, method, headers }: Protocol.Network.RequestData,
    answer: RouteAnswer,
    pageUrl: string,
  ): void {
    const { bidi } = this.browser;
    if ('abort' in answer) return bidi.tell('network.failRequest', { request });
    const asked = (name: string): string | undefined => {
      const header = headers.find((candidate) => candidate.name.toLowerCase() === name);
      return header && bytesText(header.value);
    };
    // A stub for another origin's API is no use unless the page is allowed to read it.
    // Chromium adds the Origin header only after the request has been paused.
    const origin = asked('origin') ?? URL.parse(asked('referer') ?? pageUrl)?.origin;
    const preflightFor = method === 'OPTIONS' && asked('access-control-request-method');
    const permissions = origin && {
      'access-control-allow-origin': origin,
      'access-control-allow-credentials': 'true',
      ...(preflightFor && {
        'access-control-allow-methods': preflightFor,
        'access-control-allow-headers': asked('access-control-request-headers') ?? '*',
      }),
    };
    bidi.tell('network.provideResponse', {
      request,
      statusCode: preflightFor ? 200 : answer.status,
      reasonPhrase: 'Stubbed',
      headers: toHeaders({ ...permissions, ...answer.headers }),
      body: { type: 'base64', value: Buffer.from(answer.body).toString('base64') },
    });
  }

  private authenticate({ request, url }: Protocol.Network.RequestData): boolean {
    const { credentials } = this;
    // A second challenge means that they were wrong. Sending them again would loop.
    if (credentials?.origin !== new URL(url).origin || this.challenged.has(request + url))
      return false;
    this.challenged.add(request + url);
    this.browser.bidi.tell('network.continueWithAuth', {
      request,
      action: 'provideCredentials',
      credentials: {
        type: 'password',
        username: credentials.username,
        password: credentials.password,
      },
    });
    return true;
  }
}
