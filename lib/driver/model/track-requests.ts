import { isStream } from '../network/request-kind';
import type { BidiEvent } from '../protocol/bidi';
import { fromHeaders } from '../protocol/headers';
import type { InFlight } from '../network/in-flight';

/** Passes the beginning and the end of each request to a tab's account of what is in flight. */
export function trackRequest(inFlight: InFlight, { method, params }: BidiEvent): void {
  if (!('request' in params)) return;
  const id = params.request.request;
  if (method === 'network.beforeRequestSent')
    return inFlight.begin(
      params.request,
      params.context ?? '',
      !!params.navigation,
      params.timestamp,
    );
  if (method === 'network.fetchError') return inFlight.end(id, 'failed');
  if (method !== 'network.responseStarted' && method !== 'network.responseCompleted') return;
  const { status, statusText } = params.response;
  const headers = fromHeaders(params.response.headers);
  const leadsOn = status >= 300 && status < 400 && 'location' in headers;
  // A redirect that the page has asked not to follow ends here, unannounced.
  if (leadsOn)
    return method === 'network.responseCompleted' ? inFlight.noteRedirect(id) : undefined;
  const isAllThere =
    method === 'network.responseCompleted' ||
    isStream(headers['content-type']) ||
    [204, 205].includes(status) ||
    headers['content-length'] === '0' ||
    (statusText === 'Stubbed' && params.request.initiatorType === 'fetch');
  if (isAllThere) inFlight.end(id, 'answered');
  else inFlight.noteResponse(id, /no-store/i.test(headers['cache-control'] ?? ''));
}
