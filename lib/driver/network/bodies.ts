import type { Bidi } from '../protocol/bidi';
import type { RequestOutline } from '../protocol/extensions';
import { bytesText } from '../protocol/headers';

export const LARGEST_BODY = 5_000_000;

/** Gives nothing where the browser has not kept it. */
export async function readBody(
  bidi: Bidi,
  request: string,
  dataType: 'request' | 'response',
): Promise<string | undefined> {
  const data = await bidi.send('network.getData', { request, dataType }).catch(() => undefined);
  const body = data && bytesText(data.bytes);
  return body && Buffer.byteLength(body) > LARGEST_BODY ? undefined : body;
}

export const hasBody = (request: RequestOutline): boolean =>
  request.postData !== undefined || !!request.hasPostData || !!request.bodySize;

/** In bytes, where the body has come as a text that may not spell them. Firefox gives the bytes, and counts characters. */
export const exactSizeOf = (request: RequestOutline): number | undefined =>
  (request.postData !== undefined && request.bodySize) || undefined;

export async function sentBodyOf(bidi: Bidi, request: RequestOutline): Promise<string | undefined> {
  if (!hasBody(request)) return '';
  return request.postData ?? readBody(bidi, request.request, 'request');
}

/** Has the browser keep one user's responses, until the function that this gives is called. */
export async function keepResponses(bidi: Bidi, userContext: string): Promise<() => void> {
  const { collector } = await bidi.send('network.addDataCollector', {
    dataTypes: ['response'],
    maxEncodedDataSize: LARGEST_BODY,
    userContexts: [userContext],
  });
  return () => bidi.tell('network.removeDataCollector', { collector });
}
