import type { CdpClient } from 'chromium-bidi/out/Default/gen/src/cdp/CdpClient.js';
import { within } from '../../../base/within';
import { LARGEST_BODY } from '../../network/bodies';
import type { ParamsOf } from '../../protocol/bidi';
import { toHeaders } from '../../protocol/headers';
import type { Announce, Supplement } from './supplement';
import { isDocument, type Target, type Targets } from './targets';

const MOST_REQUESTS_KEPT = 5000;
const COLLECTOR = 'specford:collector';

/**
 * While nobody reads responses, the browser keeps only this much. It is needed to learn that a
 * response is complete when its page does not read it, and for a request that sends a blob.
 */
const IDLE_BYTES = 1_000_000;
let largestResponse = 0;

export const networkOptions = (): object => ({
  enableDurableMessages: true,
  maxTotalBufferSize: Math.max(IDLE_BYTES, largestResponse * 4),
  maxResourceBufferSize: Math.max(IDLE_BYTES, largestResponse),
  maxPostDataSize: LARGEST_BODY,
});

/** Tells of each request as it begins and ends, and gives its bodies. */
export function requests(targets: Targets, announce: Announce): Supplement {
  const known = new Map<string, { context: string; client: CdpClient }>();
  let collectors = 0;

  function end(request: string): void {
    const context = known.get(request)?.context;
    if (context) announce({ method: 'specford:requestEnded', params: { context, request } });
  }

  function watch(target: Target): void {
    const { client, frame } = target;
    // A service worker's requests are those of its pages over again.
    if (!frame || target.type === 'service_worker') return watchSockets(target);
    client.on('Network.requestWillBeSent', (event) => {
      // A worker's own script has no loader. The page does not run it, so no action waits for it.
      if (event.type === 'Script' && !event.loaderId && isDocument(target)) event.type = 'Other';
      const { requestId, request, type, initiator } = event;
      // The mapper, which hears this next, would give a worker's request to nobody.
      if (!isDocument(target)) event.frameId = frame;
      const context = event.frameId ?? frame;
      if (known.set(requestId, { context, client }).size > MOST_REQUESTS_KEPT)
        known.delete(known.keys().next().value as string);
      const { method, url, headers, postData, hasPostData } = request;
      announce({
        method: 'specford:requestBegun',
        params: {
          context,
          sentAt: event.wallTime * 1000,
          request: {
            request: requestId,
            method,
            url,
            headers: toHeaders(headers),
            bodySize: postData?.length ?? 0,
            postData,
            hasPostData,
            resourceType: type,
            isFromParser: initiator.type === 'parser',
          },
        },
      });
    });
    client.on('Network.loadingFinished', ({ requestId }) => end(requestId));
    client.on('Network.loadingFailed', ({ requestId }) => end(requestId));
    watchSockets(target);
  }

  function watchSockets(target: Target): void {
    const context = target.frame;
    if (isDocument(target) || !context) return;
    target.client.on('Network.webSocketCreated', ({ url }) =>
      announce({ method: 'specford:workerSocketOpened', params: { context, url } }),
    );
  }

  async function resize(bytes: number): Promise<object> {
    largestResponse = bytes;
    // The options are put in on the way.
    const resizing = targets.all.map(({ client }) => client.sendCommand('Network.enable'));
    // A page that is navigating or looping does not answer.
    await within(1000, Promise.allSettled(resizing));
    return { collector: COLLECTOR };
  }

  targets.onNew(watch);
  // The request for a worker's script has the worker's id, and no end is reported if that is terminated first.
  targets.onGone(({ id }) => end(id));
  return {
    'network.addDataCollector': async (params: ParamsOf<'network.addDataCollector'>) => {
      if (!params.dataTypes.includes('response')) return { collector: COLLECTOR };
      collectors++;
      return resize(params.maxEncodedDataSize);
    },
    'network.removeDataCollector': async () => (--collectors > 0 ? {} : resize(0)),
    'network.getData': async ({ request: requestId, dataType }: ParamsOf<'network.getData'>) => {
      const client = known.get(requestId)?.client;
      if (!client) throw new Error('The request is not known.');
      if (dataType === 'request') {
        const sent = await client.sendCommand('Network.getRequestPostData', { requestId });
        return { bytes: { type: sent.base64Encoded ? 'base64' : 'string', value: sent.postData } };
      }
      const got = await client.sendCommand('Network.getResponseBody', { requestId });
      return { bytes: { type: got.base64Encoded ? 'base64' : 'string', value: got.body } };
    },
  };
}
