import type { RouteAnswer } from '../../bridge/routes';
import type { Bidi } from '../protocol/bidi';
import type { RequestOutline } from '../protocol/extensions';
import { fromHeaders, toHeaders } from '../protocol/headers';
import { addressFor } from './part-server';
import { permissionsFor } from './permissions';

/** The method that a request asks leave for, if it is a preflight. */
export const preflightFor = ({ method, headers }: RequestOutline): string | undefined =>
  method === 'OPTIONS' ? fromHeaders(headers)['access-control-request-method'] : undefined;

/** Gives a paused request a route's answer in place of its server's, or lets it go on. */
export async function answerRequest(
  bidi: Bidi,
  paused: RequestOutline,
  answer: RouteAnswer,
  pageUrl: string,
  reachesPartsBy?: 'address' | 'redirect',
): Promise<unknown> {
  const { request } = paused;
  if (answer.does === 'pass') return bidi.send('network.continueRequest', { request });
  if (answer.does === 'abort') return bidi.send('network.failRequest', { request });
  if (answer.does === 'stream') {
    const url = await addressFor(answer);
    if (reachesPartsBy === 'address') return bidi.send('network.continueRequest', { request, url });
    const headers = { location: url, 'cache-control': 'no-store' };
    return answerRequest(
      bidi,
      paused,
      { does: 'respond', status: 307, headers, body: new Uint8Array() },
      pageUrl,
    );
  }
  const asked = fromHeaders(paused.headers);
  // Chromium adds the Origin header only after the request has been paused.
  const origin = asked.origin ?? URL.parse(asked.referer ?? pageUrl)?.origin;
  const permissions = permissionsFor({ ...asked, origin }, answer.headers);
  return bidi.send('network.provideResponse', {
    request,
    statusCode: answer.status,
    reasonPhrase: 'Stubbed',
    headers: toHeaders({ ...permissions, ...answer.headers }),
    body: { type: 'base64', value: Buffer.from(answer.body).toString('base64') },
  });
}
