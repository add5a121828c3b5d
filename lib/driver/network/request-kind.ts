import type { RequestOutline } from '../protocol/extensions';
import { fromHeaders } from '../protocol/headers';

/** A `background` request is one whose answer no page waits for before it goes on. */
export type RequestKind = 'script' | 'socket' | 'background' | 'data' | 'asset';

export const isStream = (contentType = ''): boolean =>
  /^(text\/event-stream|multipart\/x-mixed-replace)/i.test(contentType);

export function kindOf(request: RequestOutline): RequestKind {
  const { method, url, destination, initiatorType, 'goog:resourceType': type } = request;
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
