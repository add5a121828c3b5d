import { setTimeout as delay } from 'node:timers/promises';
import type { RouteAnswer, SentRequest } from '../../bridge/routes';
import type { Bidi, BidiEvent } from '../protocol/bidi';
import type { RequestOutline } from '../protocol/extensions';
import { fromHeaders } from '../protocol/headers';
import { answerRequest, preflightFor } from './answer-request';
import { exactSizeOf, sentBodyOf } from './bodies';
import { Credentials } from './credentials';
import type { Interception } from './interception';
import { kindOf } from '../protocol/request-events';
import { isPartServers, NO_PARTS } from './part-server';
import { RequestLog } from './request-log';
import { Routes } from './routes';
import type { Shaking } from './shaking';
import type { StaticCache } from './static-cache';

const MOST_STUBS_KEPT = 200;

const emptyPage = (): RouteAnswer => ({
  does: 'respond',
  status: 200,
  headers: { 'content-type': 'text/html', 'cache-control': 'no-store' },
  body: Buffer.from('<p>'),
});

/** One user's requests: records them, answers routed ones and supplies credentials. */
export class Network {
  /** Tabs that the driver is using for its own ends. Each of their requests gets an empty page. */
  readonly blankTabs = new Set<string>();
  readonly log: RequestLog;
  readonly credentials: Credentials;
  readonly routes = new Routes();
  /** The body of the latest stub for each address, which the browser may not keep. */
  readonly stubBodies = new Map<string, Uint8Array>();
  shaking: Shaking | undefined;
  cache: StaticCache | undefined;
  isOffline = false;
  private readonly releases = new Map<string, Promise<() => void>>();

  constructor(
    private readonly bidi: Bidi,
    private readonly interception: Interception,
    private readonly reachesPartsBy: 'address' | 'redirect' | undefined,
    /** Does for a route's answer what the browser would leave undone. */
    private readonly prepare: (url: string, answer: RouteAnswer) => Promise<void>,
  ) {
    this.log = new RequestLog(bidi);
    this.credentials = new Credentials(bidi);
  }

  async intercept(phase: 'beforeRequestSent' | 'authRequired'): Promise<void> {
    if (!this.releases.has(phase)) this.releases.set(phase, this.interception.acquire(phase));
    await this.releases.get(phase);
  }

  close(): void {
    this.routes.owner = undefined;
    for (const acquired of this.releases.values()) acquired.then((release) => release(), Boolean);
    this.releases.clear();
  }

  handle(event: BidiEvent, pageUrl: string): void {
    const { method, params } = event;
    if (!('request' in params)) return;
    const context = params.context ?? '';
    const exchange = this.blankTabs.has(context) ? undefined : this.log.note(event);
    if (method === 'network.beforeRequestSent') {
      if (params.isBlocked) void this.answer(params.request, context, pageUrl);
    } else if (method === 'network.responseStarted') {
      if (exchange && !exchange.isPreflight && !isPartServers(params.request.url))
        this.routes.checkApplied(exchange);
    } else if (method === 'network.responseCompleted') {
      if (
        this.cache &&
        exchange &&
        !exchange.isStubbed &&
        !this.routes.matching('GET', exchange.record.url)[0]
      )
        this.cache.offer(params.request, params.response);
    } else if (method === 'network.authRequired') {
      if (!params.isBlocked || !this.credentials.answer(params)) this.interception.release(event);
    }
  }

  /** BiDi reports a request only once it is sent, which a route or a queue can put off for long. */
  noteBegun(request: RequestOutline, context: string, madeAt: number): void {
    if (!this.blankTabs.has(context)) this.log.noteBegun(request, madeAt);
  }

  /** Decides what a paused request gets, and gives it that. */
  async answer(request: RequestOutline, context: string, pageUrl: string): Promise<void> {
    const { bidi, routes } = this;
    const { method, url } = request;
    const give = (answer: RouteAnswer): Promise<boolean> =>
      answerRequest(bidi, request, answer, pageUrl, this.reachesPartsBy).then(
        () => true,
        () => false,
      );
    if (this.blankTabs.has(context)) return void give(emptyPage());
    if (isPartServers(url)) return void give({ does: 'pass' });
    const asksFor = preflightFor(request);
    if (asksFor)
      return void give(routes.matching(asksFor, url)[0] ? emptyPage() : { does: 'pass' });

    routes.notePause(method, url);
    const isSocket = kindOf(request) === 'socket';
    const matching = routes.matching(method, url, isSocket);
    const shaken = this.shaking?.delayFor(request);
    if (shaken) await delay(shaken);
    const cache = matching.length === 0 && !this.isOffline ? this.cache : undefined;
    if (cache && (await cache.answer(request))) return;
    const answer = await routes.answer(matching, () => this.describe(request, isSocket));
    if (answer.does === 'respond') this.keepStub(url, answer.body);
    if (answer.does === 'stream' && !this.reachesPartsBy && matching[0]) {
      routes.reportMiss(matching[0], `${method} ${url}`, NO_PARTS);
      return void give({ does: 'abort' });
    }
    await this.prepare(url, answer);
    const isTaken = await give(isSocket && answer.does !== 'pass' ? { does: 'abort' } : answer);
    if (isTaken || answer.does === 'pass' || !matching[0]) return;
    // A request that its page has dropped takes no answer either, but then it gets no other.
    if (this.log.exchanges.findLast(({ id }) => id === request.request)?.record.status)
      routes.reportMiss(matching[0], `${method} ${url}`);
  }

  private async describe(request: RequestOutline, isSocket: boolean): Promise<SentRequest> {
    return {
      method: request.method,
      url: isSocket ? request.url.replace(/^http/, 'ws') : request.url,
      headers: fromHeaders(request.headers),
      body: await sentBodyOf(this.bidi, request),
      size: exactSizeOf(request),
      lacksCookies: request.lacksCookies,
    };
  }

  private keepStub(url: string, body: Uint8Array): void {
    this.stubBodies.delete(url);
    if (this.stubBodies.set(url, body).size > MOST_STUBS_KEPT)
      this.stubBodies.delete(this.stubBodies.keys().next().value as string);
  }
}
