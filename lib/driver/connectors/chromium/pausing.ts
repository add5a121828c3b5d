import type { CdpClient } from 'chromium-bidi/out/Default/gen/src/cdp/CdpClient.js';
import { within } from '../../../base/within';
import type { ParamsOf, Protocol } from '../../protocol/bidi';
import { bytesText, toHeaders } from '../../protocol/headers';
import type { Announce, Supplement } from './supplement';
import type { Targets } from './targets';

const PATIENCE = 2000;
const INTERCEPT = 'specford:intercept';
const PAUSED = 'specford:paused:';
/** Turning interception off would cut off the workers that are loading through it. */
const NOTHING = [{ urlPattern: 'specford:nothing' }];

/**
 * Pauses requests for the whole browser. The mapper does it for each target, which is too late for
 * a popup's first page, and loses requests that are redirected or made by a worker.
 */
export function pausing(targets: Targets, announce: Announce): Supplement {
  const { browser } = targets;
  let hasBegun = false;

  browser.on('Fetch.requestPaused', ({ requestId, frameId, request, resourceType }) => {
    const body = Buffer.concat(
      (request.postDataEntries ?? []).map(({ bytes = '' }) => Buffer.from(bytes, 'base64')),
    );
    announce({
      method: 'specford:requestPaused',
      params: {
        context: frameId,
        userContext: targets.all.find(({ id }) => id === frameId)?.userContext,
        request: {
          request: PAUSED + requestId,
          method: request.method,
          url: request.url,
          headers: toHeaders(request.headers),
          bodySize: body.length,
          postData: request.hasPostData ? body.toString() : undefined,
          resourceType,
        },
      },
    });
  });

  // The mapper intercepts for each target when it needs credentials, and that must stay as it is.
  const ownOptions = new WeakMap<CdpClient, object | undefined>();
  targets.onNew(({ client }) => {
    const send = client.sendCommand.bind(client) as (method: string, params?: object) => unknown;
    const sendCommand: typeof send = (method, params) => {
      if (method === 'Fetch.enable' || method === 'Fetch.disable') ownOptions.set(client, params);
      return send(method, params);
    };
    Object.assign(client, { sendCommand });
  });

  /** What is already open goes on loading as before, until its own interception is touched. */
  async function reachOpenTargets(): Promise<void> {
    const touching = targets.all.map(({ client }) =>
      client.sendCommand('Fetch.enable', ownOptions.get(client) ?? { patterns: NOTHING }),
    );
    // Another user's page may be looping.
    await within(PATIENCE, Promise.allSettled(touching));
  }

  const ifPaused =
    <P extends { request: string }>(act: (requestId: string, params: P) => Promise<unknown>) =>
    (params: P) =>
      params.request.startsWith(PAUSED)
        ? act(params.request.slice(PAUSED.length), params)
        : undefined;

  async function intercept(): Promise<object> {
    await browser.sendCommand('Fetch.enable', { patterns: [{ urlPattern: '*' }] });
    if (!hasBegun) await reachOpenTargets();
    hasBegun = true;
    return { intercept: INTERCEPT };
  }

  return {
    'network.addIntercept': ({ phases }: ParamsOf<'network.addIntercept'>) =>
      phases[0] === 'beforeRequestSent' ? intercept() : undefined,
    'network.removeIntercept': (params: ParamsOf<'network.removeIntercept'>) =>
      params.intercept === INTERCEPT
        ? browser.sendCommand('Fetch.enable', { patterns: NOTHING })
        : undefined,
    'network.continueRequest': ifPaused(
      (requestId, { url }: Protocol.Network.ContinueRequestParameters) =>
        browser.sendCommand('Fetch.continueRequest', { requestId, url }),
    ),
    'network.failRequest': ifPaused((requestId) =>
      browser.sendCommand('Fetch.failRequest', { requestId, errorReason: 'Failed' }),
    ),
    'network.provideResponse': ifPaused(
      (requestId, response: Protocol.Network.ProvideResponseParameters) =>
        browser.sendCommand('Fetch.fulfillRequest', {
          requestId,
          responseCode: response.statusCode ?? 200,
          responsePhrase: response.reasonPhrase,
          responseHeaders: response.headers?.map(({ name, value }) => ({
            name,
            value: bytesText(value),
          })),
          body: response.body?.value,
        }),
    ),
  };
}
