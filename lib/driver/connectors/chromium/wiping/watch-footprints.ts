import { PLAIN_FETCH } from '../../../../base/observing/plain-fetch';
import type { Target, Targets } from '../targets';
import { Footprint } from './footprint';

const ENDS_WITH_ITS_PAGE = /^(Document|Stylesheet|Image|Media|Font|Script|XHR|EventSource)$/;

function watchRequests({ id: maker, client }: Target, footprint: Footprint): void {
  const answer = (request: string, headers: Record<string, string> = {}): void => {
    footprint.noteHeaders(request, headers);
    footprint.unanswered.delete(request);
  };
  client.on('Network.requestWillBeSent', (event) => {
    const { requestId, request, redirectResponse, type = '', initiator } = event;
    const endsWithMaker =
      ENDS_WITH_ITS_PAGE.test(type) ||
      initiator.stack?.callFrames[0]?.functionName === PLAIN_FETCH ||
      !!footprint.unanswered.get(requestId)?.endsWithMaker;
    if (redirectResponse) footprint.noteHeaders(requestId, redirectResponse.headers);
    footprint.noteRequest(requestId, { url: request.url, maker, endsWithMaker });
    if (type === 'Prefetch') footprint.noteLasting('it had the browser fetch a page in advance');
  });
  client.on('Network.responseReceived', ({ requestId, response }) =>
    answer(requestId, response.headers),
  );
  // The page is not shown every header, nor any of an answer that CORS refuses.
  client.on('Network.responseReceivedExtraInfo', ({ requestId, headers }) =>
    footprint.noteHeaders(requestId, headers),
  );
  client.on('Network.loadingFinished', ({ requestId }) => answer(requestId));
  client.on('Network.loadingFailed', ({ requestId, canceled, type }) => {
    const hasEnded =
      ENDS_WITH_ITS_PAGE.test(type) || footprint.unanswered.get(requestId)?.endsWithMaker;
    if (!canceled || hasEnded) answer(requestId);
  });
  client.on('Network.responseReceivedEarlyHints', () =>
    footprint.noteLasting('it got early hints'),
  );
  client.on('Network.webSocketCreated', ({ requestId, url }) =>
    footprint.noteRequest(requestId, { url, maker, endsWithMaker: true }),
  );
  client.on('Network.webSocketHandshakeResponseReceived', ({ requestId, response }) =>
    answer(requestId, response.headers),
  );
  client.on('Network.webSocketClosed', ({ requestId }) => answer(requestId));
}

function watchDocuments({ client }: Target, footprint: Footprint): void {
  client.on('Page.frameAttached', ({ frameId, parentFrameId }) =>
    footprint.noteDocument(frameId, parentFrameId, 'about:blank'),
  );
  client.on('Page.frameNavigated', ({ frame }) =>
    footprint.noteDocument(frame.id, frame.parentId, frame.url),
  );
  client.on('Page.frameDetached', ({ frameId }) => footprint.frames.delete(frameId));
  // What awaits a promise still runs in a page whose scripts are off.
  client.on('DOMStorage.domStorageItemAdded', () => {
    if (footprint.isLeaving) footprint.noteLasting('it wrote as it left');
  });
}

/** Keeps a footprint for each user context. */
export function watchFootprints(targets: Targets): Map<string | undefined, Footprint> {
  const footprints = new Map<string | undefined, Footprint>();
  targets.onNew((target) => {
    const { type, client, userContext } = target;
    const footprint = footprints.get(userContext) ?? new Footprint();
    footprints.set(userContext, footprint);
    if (type === 'iframe') return footprint.noteLasting('it had a frame in another process');
    watchRequests(target, footprint);
    if (type === 'page') return watchDocuments(target, footprint);
    footprint.workers.add(type);
    // A worker that has gone already has sent nothing.
    client.sendCommand('Network.enable').catch(() => {});
  });
  targets.onGone(({ id, type, userContext }) => {
    const footprint = footprints.get(userContext);
    if (!footprint || type === 'page') return;
    // No end is reported for a worker's requests, nor for that of its script, which has the worker's id.
    for (const [request, { maker, endsWithMaker }] of footprint.unanswered)
      if (maker === id && endsWithMaker) footprint.unanswered.delete(request);
    footprint.unanswered.delete(id);
  });
  return footprints;
}
