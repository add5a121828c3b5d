import { CALLED_OFF } from '../../../protocol/called-off';
import type { RequestOutline } from '../../../protocol/extensions';
import { toHeaders } from '../../../protocol/headers';
import type { Body, Events, Response } from '../inspector/protocol';
import { sentBodyOf, splitCookies } from '../inspector/request-parts';
import type { Session } from '../inspector/session';
import { bringsErrorPage, errorOf } from './failures';
import type { Frame } from './frame';
import type { Tab } from './tab';

const MOST_REQUESTS_KEPT = 5000;

export interface Exchange {
  page: Session;
  requestId: string;
  frame: Frame;
  navigation: string | null;
  request: RequestOutline;
  redirectCount: number;
  timestamp: number;
  response?: object;
  isOver?: boolean;
  /** For a new frame's document: the frame, and what has to wait until that is known. */
  early?: { frameId: string; held: (() => void)[] };
}

export const readBody = ({ page, requestId }: Exchange): Promise<Body> =>
  page.send('Network.getResponseBody', { requestId });

/** Tells of one tab's requests as BiDi does. */
export class Requests {
  readonly all = new Map<string, Exchange>();
  /** The addresses of those that are open. */
  readonly workersSockets = new Map<string, string>();

  constructor(private readonly tab: Tab) {}

  watch(page: Session): void {
    const idOf = ({ requestId }: { requestId: string }): string =>
      `${this.tab.id}/${page.id}/${requestId}`;
    const on = <E extends keyof Events & `Network.${string}`>(
      event: E,
      work: (exchange: Exchange, params: Events[E]) => void,
    ): void =>
      page.on(event, (params) => {
        const exchange = this.all.get(idOf(params));
        if (exchange?.page !== page) return;
        if (exchange.early) exchange.early.held.push(() => work(exchange, params));
        else if (!exchange.isOver) work(exchange, params);
      });
    page.on('Network.requestWillBeSent', (sent) => {
      const begin = (): void => this.begin(page, idOf(sent), sent);
      const early = this.all.get(idOf(sent))?.early;
      if (early) early.held.push(begin);
      else begin();
    });
    page.on('Network.webSocketCreated', (socket) => this.noteSocket(page, idOf(socket), socket));
    page.on('Network.webSocketClosed', (socket) => this.workersSockets.delete(idOf(socket)));
    page.on('Network.requestIntercepted', (paused) => this.pause(page, idOf(paused), paused));
    on('Network.responseReceived', (exchange, { response }) => this.respond(exchange, response));
    on('Network.loadingFinished', (exchange, { metrics }) => {
      if (metrics?.requestHeaders) this.correctHeaders(exchange, metrics.requestHeaders);
      this.keepBody(exchange);
      this.finish(exchange);
    });
    on('Network.loadingFailed', (exchange, failure) => {
      // It goes on in the next process.
      if (exchange.navigation && this.tab.isChangingProcess && page === exchange.frame.page) return;
      const { parent, navigation } = exchange.frame;
      const isTopPage = !parent && navigation?.id === exchange.navigation;
      if (isTopPage && bringsErrorPage(failure)) navigation.hasFailed = true;
      this.fail(exchange, errorOf(failure, { isTopPage, isOffline: this.tab.user.isOffline }));
    });
  }

  /** Gives a frame that has become known the request for its first document. */
  adopt(frame: Frame, frameId: string): void {
    for (const exchange of this.all.values()) {
      if (exchange.page !== frame.page || exchange.early?.frameId !== frameId) continue;
      frame.begin();
      frame.request(exchange.request.url);
      Object.assign(exchange, { frame, navigation: frame.navigation?.id });
      this.emit('beforeRequestSent', exchange);
      this.release(exchange);
    }
  }

  /** Ends what a page that has gone had open. */
  forget(page: Session): void {
    for (const exchange of this.all.values())
      if (exchange.page === page && !exchange.isOver) this.fail(exchange, CALLED_OFF);
  }

  /** Tells of a navigation that WebKit has ended with no response and no error. */
  refuse({ id: context }: Frame, navigation: string, url: string): void {
    const request = { request: `${this.tab.id}/${navigation}`, method: 'GET', url, headers: [] };
    const errorText = 'WebKit refuses it, as for a restricted port or an unsafe redirect';
    const params = { context, navigation, request, redirectCount: 0, timestamp: Date.now() };
    this.tab.emit('network.fetchError', { ...params, isBlocked: false, errorText });
  }

  private emit(event: string, exchange: Exchange, more?: object): void {
    const { frame, navigation, request, redirectCount, timestamp } = exchange;
    const params = { context: frame.id, navigation, request, redirectCount, timestamp };
    this.tab.emit(`network.${event}`, { ...params, isBlocked: false, ...more });
  }

  private begin(page: Session, id: string, sent: Events['Network.requestWillBeSent']): void {
    const { request, type, initiator, redirectResponse, requestId, frameId } = sent;
    const earlier = this.all.get(id);
    if (earlier && redirectResponse) {
      this.respond(earlier, redirectResponse);
      this.finish(earlier);
    }
    const own = this.tab.frames.find(page, frameId);
    const navigation = type === 'Document' ? own?.navigation : undefined;
    // The error page's own.
    if (navigation?.hasFailed) return;
    if (navigation) own?.request(request.url);
    // A navigation that changes process is told of again there.
    const begun =
      navigation &&
      page !== own?.page &&
      [...this.all.values()].findLast((one) => one.navigation === navigation.id && !one.isOver);
    if (begun && !earlier) return void this.all.set(id, Object.assign(begun, { page, requestId }));
    const exchange: Exchange = {
      page,
      requestId,
      // A new frame's request stands for it in the top page, until the frame is known.
      frame: earlier?.frame ?? own ?? this.tab.frames.top,
      navigation: navigation?.id ?? null,
      redirectCount: earlier && redirectResponse ? earlier.redirectCount + 1 : 0,
      timestamp: sent.walltime * 1000,
      request: {
        request: id,
        method: request.method,
        url: request.url,
        headers: toHeaders(request.headers),
        resourceType: type === 'Beacon' ? 'Ping' : (type ?? 'Other'),
        isFromParser: initiator.type === 'parser',
        ...sentBodyOf(request),
      },
    };
    if (this.all.set(id, exchange).size > MOST_REQUESTS_KEPT)
      this.all.delete(this.all.keys().next().value as string);
    this.emit('beforeRequestSent', exchange);
    if (type !== 'Document' || own || earlier) return;
    exchange.early = { frameId, held: [] };
    const release = (): void => this.release(exchange);
    this.tab.frames.discover(page).then(release, release);
  }

  private release(exchange: Exchange): void {
    const { held = [] } = exchange.early ?? {};
    exchange.early = undefined;
    for (const work of held) work();
  }

  /** The inspector gives the object of a page's socket, and of no worker's. */
  private noteSocket(
    page: Session,
    id: string,
    { requestId, url }: Events['Network.webSocketCreated'],
  ): void {
    this.workersSockets.set(id, url);
    page.send('Network.resolveWebSocket', { requestId }).then(
      () => this.workersSockets.delete(id),
      () =>
        this.workersSockets.has(id) &&
        this.tab.emit('specford:workerSocketOpened', { context: this.tab.id, url }),
    );
  }

  private pause(
    page: Session,
    id: string,
    { requestId }: Events['Network.requestIntercepted'],
  ): void {
    const { user } = this.tab;
    const exchange = this.all.get(id);
    if (user.isOffline && /^https?:/.test(exchange?.request.url ?? ''))
      return page.tell('Network.interceptRequestWithError', { requestId, errorType: 'General' });
    if (!exchange || !user.browser.isPausing || !/^https?:/.test(exchange.request.url))
      return page.tell('Network.interceptContinue', { requestId, stage: 'request' });
    const { frame } = exchange;
    const request = { ...exchange.request, lacksCookies: true };
    this.tab.emit('specford:requestPaused', { context: frame.id, userContext: user.id, request });
  }

  private respond(exchange: Exchange, response: Response): void {
    const { status, statusText, headers, requestHeaders, mimeType, url } = response;
    // A media element's loader tells of one for a request that has failed.
    if (status === 0 && /^https?:/.test(exchange.request.url)) return;
    const { navigation } = exchange.frame;
    if (navigation?.id === exchange.navigation) navigation.unanswered = undefined;
    // That of a download is told of twice.
    if (exchange.response) return;
    if (requestHeaders) this.correctHeaders(exchange, requestHeaders);
    exchange.response = {
      url,
      status,
      statusText,
      mimeType,
      content: { size: 0 },
      headers: toHeaders(splitCookies(headers)),
    };
    this.emit('responseStarted', exchange, { response: exchange.response });
    if (response.source === 'service-worker') this.tab.announceWorker('service worker');
  }

  /** The cookies and some other headers are added only as a request is sent. */
  private correctHeaders(exchange: Exchange, headers: Record<string, string>): void {
    if (Object.keys(headers).length === 0) return;
    exchange.request = { ...exchange.request, headers: toHeaders(headers) };
    this.emit('beforeRequestSent', exchange);
  }

  private keepBody(exchange: Exchange): void {
    const { collectors, bodies } = this.tab.user;
    if (collectors.size === 0) return;
    const body = readBody(exchange);
    bodies.set(exchange.request.request, body);
    body.catch(() => {});
  }

  private finish(exchange: Exchange): void {
    if (!exchange.response) return this.fail(exchange, CALLED_OFF);
    exchange.isOver = true;
    this.emit('responseCompleted', exchange, { response: exchange.response });
  }

  private fail(exchange: Exchange, errorText: string): void {
    exchange.isOver = true;
    this.emit('fetchError', exchange, { errorText: errorText || 'the request failed' });
    const { frame, navigation } = exchange;
    if (frame.navigation?.id === navigation) frame.giveUp();
  }
}
