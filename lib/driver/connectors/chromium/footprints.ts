import type { Target, Targets } from './targets';

/** Each makes the browser remember something, or send something later, that cannot be wiped. */
const LASTING_HEADER =
  /^(www-authenticate|accept-ch|critical-ch|nel|report-to|reporting-endpoints|use-as-dictionary|set-login|sec(ure)?-session-registration|attribution-reporting-.*|sec-private-state-token)$/;

/** Any other may be a beacon, which is reported as cancelled when its page goes, and carries on. */
const ENDS_WITH_ITS_PAGE = /^(Document|Stylesheet|Image|Media|Font|Script|XHR|EventSource)$/;

const isLasting = (name: string, value: string, url: string): boolean =>
  LASTING_HEADER.test(name) ||
  (name === 'strict-transport-security' && /^(https|wss):/.test(url)) ||
  // Such a page is left for another process, and its last words go unreported.
  (/^(cross-origin-opener|document-isolation)-policy$/.test(name) && value !== 'unsafe-none') ||
  (name === 'origin-agent-cluster' && value !== '?1');

/** What one user's pages have touched, as Chromium itself reports it. */
export class Footprint {
  /** The origins of its documents, by tab. */
  readonly origins = new Map<string, Set<string>>();
  /** The addresses of the requests whose answer could still set a cookie, by their id. */
  readonly unanswered = new Map<string, string>();
  /** The first thing that it did which cannot be wiped. */
  lasting: string | undefined;
  /** Set from when its session storage is emptied until the wipe is over. */
  isLeaving = false;

  noteLasting(what: string): void {
    this.lasting ??= what;
  }

  noteDocument(tab: string, address: string, isTop: boolean): void {
    if (/^about:(blank|srcdoc)\b/.test(address)) return;
    const { origin = 'null' } = URL.parse(address) ?? {};
    if (!/^https?:/.test(origin)) return this.noteLasting(`it showed ${address.slice(0, 60)}`);
    const origins = this.origins.get(tab) ?? new Set();
    // Its storage is in a partition, or in a part of the session, that only a visit could reach.
    if (!isTop && !origins.has(origin)) this.noteLasting(`it had a frame from ${origin}`);
    this.origins.set(tab, origins.add(origin));
  }

  noteRequest(id: string, url: string): void {
    if (!/^(http|ws)s?:/.test(url)) return;
    this.unanswered.set(id, url);
    if (/^\w+:\/\/[^/?#]*@/.test(url)) this.noteLasting('it had a password in an address');
  }

  noteHeaders(url: string, headers: Record<string, string>): void {
    for (const [name, value] of Object.entries(headers))
      if (isLasting(name.toLowerCase(), value, url))
        this.noteLasting(`it got the header ${name} from ${url}`);
  }
}

function watchTab({ id, client }: Target, footprint: Footprint): void {
  const answer = (request: string, headers: Record<string, string> = {}): void => {
    footprint.noteHeaders(footprint.unanswered.get(request) ?? '', headers);
    footprint.unanswered.delete(request);
  };
  client.on('Page.frameNavigated', ({ frame }) =>
    footprint.noteDocument(id, frame.url, !frame.parentId),
  );
  client.on('Network.requestWillBeSent', ({ requestId, request, redirectResponse, type }) => {
    if (redirectResponse) answer(requestId, redirectResponse.headers);
    footprint.noteRequest(requestId, request.url);
    if (type === 'Prefetch') footprint.noteLasting('it had the browser fetch a page in advance');
  });
  client.on('Network.responseReceived', ({ requestId, response }) =>
    answer(requestId, response.headers),
  );
  // The page is not shown every header, nor any of an answer that CORS refuses.
  client.on('Network.responseReceivedExtraInfo', ({ requestId, headers }) =>
    footprint.noteHeaders(footprint.unanswered.get(requestId) ?? 'a server', headers),
  );
  client.on('Network.loadingFailed', ({ requestId, canceled, type }) => {
    if (!canceled || ENDS_WITH_ITS_PAGE.test(type)) answer(requestId);
  });
  client.on('Network.responseReceivedEarlyHints', () =>
    footprint.noteLasting('it got early hints'),
  );
  client.on('Network.webSocketCreated', ({ requestId, url }) =>
    footprint.noteRequest(requestId, url),
  );
  client.on('Network.webSocketHandshakeResponseReceived', ({ requestId, response }) =>
    answer(requestId, response.headers),
  );
  client.on('Network.webSocketClosed', ({ requestId }) => answer(requestId));
  // What awaits a promise still runs in a page whose scripts are off.
  client.on('DOMStorage.domStorageItemAdded', () => {
    if (footprint.isLeaving) footprint.noteLasting('it wrote as it left');
  });
}

/** Keeps a footprint for each user context. */
export function watchFootprints(targets: Targets): Map<string | undefined, Footprint> {
  const footprints = new Map<string | undefined, Footprint>();
  targets.onNew((target) => {
    const footprint = footprints.get(target.userContext) ?? new Footprint();
    footprints.set(target.userContext, footprint);
    if (target.type === 'page') watchTab(target, footprint);
    else if (target.type === 'iframe') footprint.noteLasting('it had a frame in another process');
    // A worker can go on writing after its page has gone, and nothing says when it has stopped.
    else footprint.noteLasting(`it had a ${target.type.replace('_', ' ')}`);
  });
  return footprints;
}
