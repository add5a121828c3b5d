import type { RequestEvent, RequestKind } from '../idle/request-tracker';
import type { BidiEvent } from './bidi';
import type { RequestOutline } from './extensions';
import { fromHeaders } from './headers';

export const isStream = (contentType = ''): boolean =>
  /^(text\/event-stream|multipart\/x-mixed-replace)/i.test(contentType);

export const isRedirect = (status: number, headers: Record<string, string>): boolean =>
  status >= 300 && status < 400 && 'location' in headers;

export function kindOf(request: RequestOutline): RequestKind {
  const { method, url, destination, initiatorType, resourceType: type } = request;
  const headers = fromHeaders(request.headers);
  if ('sec-websocket-version' in headers) return 'socket';
  const role = (type ?? destination ?? '').toLowerCase();
  // Firefox tells a beacon or a report from other requests only by naming no maker.
  const isBeacon = !type && method === 'POST' && !destination && !initiatorType;
  const isBackground =
    isBeacon ||
    initiatorType === 'beacon' ||
    /^(ping|eventsource|media|audio|video|prefetch|preflight|manifest|\w*report)$/.test(role) ||
    headers.accept === 'text/event-stream' ||
    /prefetch/.test(headers['sec-purpose'] ?? headers.purpose ?? '') ||
    !/^https?:/.test(url) ||
    url.endsWith('/favicon.ico');
  if (isBackground) return 'background';
  if (role === 'script') return 'script';
  return /^(image|font|style|stylesheet)$/.test(role) ? 'asset' : 'data';
}

export const requestBegun = (
  request: RequestOutline,
  frame: string,
  isPage = false,
): RequestEvent => ({
  is: 'begun',
  id: request.request,
  method: request.method,
  url: request.url,
  kind: isPage ? 'data' : kindOf(request),
  frame,
  isParsed: !!request.isFromParser,
});

/** What a BiDi event says of the beginning or the end of a request, if anything. */
export function toRequestEvent({ method, params }: BidiEvent): RequestEvent | undefined {
  if (!('request' in params)) return undefined;
  const id = params.request.request;
  if (method === 'network.beforeRequestSent')
    return requestBegun(params.request, params.context ?? '', !!params.navigation);
  if (method === 'network.fetchError') return { is: 'ended', id };
  const isComplete = method === 'network.responseCompleted';
  if (method !== 'network.responseStarted' && method !== 'network.responseCompleted')
    return undefined;
  const { status, statusText } = params.response;
  const headers = fromHeaders(params.response.headers);
  if (isRedirect(status, headers)) return isComplete ? { is: 'redirected', id } : undefined;
  const isAllThere =
    isComplete ||
    isStream(headers['content-type']) ||
    [204, 205].includes(status) ||
    headers['content-length'] === '0' ||
    (statusText === 'Stubbed' && params.request.initiatorType === 'fetch');
  if (isAllThere) return { is: 'ended', id };
  return /no-store/i.test(headers['cache-control'] ?? '') ? { is: 'unread', id } : undefined;
}
