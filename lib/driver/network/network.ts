import type { RouteAnswer, UserSettings } from '../../bridge/calls';
import type { Bidi, BidiEvent, Protocol } from '../protocol/bidi';
import { answerRequest } from './answer-request';
import type { Interception } from './interception';
import { RequestLog } from './request-log';

/** One user's requests: records them, answers routed ones and supplies credentials. */
export class Network {
  /** Tabs that the driver opened for its own ends. Each of their requests gets an empty page. */
  readonly blankTabs = new Set<string>();
  readonly log = new RequestLog();
  private readonly challenged = new Set<string>();
  private routes: { pattern: RegExp; answer: RouteAnswer }[] = [];
  private readonly releases = new Map<string, () => void>();
  credentials: UserSettings['httpCredentials'];

  constructor(
    private readonly bidi: Bidi,
    private readonly interception: Interception,
  ) {}

  async intercept(phase: 'beforeRequestSent' | 'authRequired'): Promise<void> {
    if (!this.releases.has(phase)) this.releases.set(phase, await this.interception.acquire(phase));
  }

  async route(pattern: RegExp, answer: RouteAnswer | undefined): Promise<void> {
    this.routes = this.routes.filter((route) => String(route.pattern) !== String(pattern));
    if (!answer) return;
    this.routes.unshift({ pattern, answer });
    await this.intercept('beforeRequestSent');
  }

  close(): void {
    for (const release of this.releases.values()) release();
    this.releases.clear();
  }

  handle(event: BidiEvent, pageUrl: string): void {
    const { method, params } = event;
    if (!('request' in params)) return;
    const { request } = params;
    const isOwn = this.blankTabs.has(params.context ?? '');
    if (!isOwn) this.log.note(event);
    if (method === 'network.beforeRequestSent') {
      const answer = isOwn
        ? { status: 200, headers: { 'content-type': 'text/html' }, body: Buffer.from('<p>') }
        : this.routes.find(({ pattern }) => pattern.test(request.url))?.answer;
      if (answer && params.isBlocked) answerRequest(this.bidi, request, answer, pageUrl);
      else this.interception.release(event);
    } else if (method === 'network.authRequired') {
      if (!params.isBlocked || !this.authenticate(request)) this.interception.release(event);
    }
  }

  private authenticate({ request, url }: Protocol.Network.RequestData): boolean {
    const { credentials } = this;
    // A second challenge means that they were wrong. Sending them again would loop.
    if (credentials?.origin !== new URL(url).origin || this.challenged.has(request + url))
      return false;
    this.challenged.add(request + url);
    this.bidi.tell('network.continueWithAuth', {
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
