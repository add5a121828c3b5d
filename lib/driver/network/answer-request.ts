import type { RouteAnswer } from '../../bridge/routes';
import type { Bidi } from '../protocol/bidi';
import type { RequestOutline } from '../protocol/extensions';
import { fromHeaders, toHeaders } from '../protocol/headers';

/** The method that a request asks leave for, if it is a preflight. */
export const preflightFor = ({ method, headers }: RequestOutline): string | undefined =>
  method === 'OPTIONS' ? fromHeaders(headers)['access-control-request-method'] : undefined;

/** Gives a paused request a route's answer in place of its server's, or lets it go on. */
export function answerRequest(
  bidi: Bidi,
  paused: RequestOutline,
  answer: RouteAnswer,
  pageUrl: string,
): Promise<unknown> {
  const { request } = paused;
  if (answer.does === 'pass') return bidi.send('network.continueRequest', { request });
  if (answer.does === 'abort') return bidi.send('network.failRequest', { request });
  const asked = fromHeaders(paused.headers);
  // A stub for another origin's API is no use unless the page is allowed to read it.
  // Chromium adds the Origin header only after the request has been paused.
  const origin = asked.origin ?? URL.parse(asked.referer ?? pageUrl)?.origin;
  const method = preflightFor(paused);
  const permissions = origin && {
    'access-control-allow-origin': origin,
    'access-control-allow-credentials': 'true',
    // With credentials, "*" would not do.
    'access-control-expose-headers': Object.keys(answer.headers).join(', '),
    ...(method && {
      'access-control-allow-methods': method,
      'access-control-allow-headers': asked['access-control-request-headers'] ?? '*',
    }),
  };
  return bidi.send('network.provideResponse', {
    request,
    statusCode: answer.status,
    reasonPhrase: 'Stubbed',
    headers: toHeaders({ ...permissions, ...answer.headers }),
    body: { type: 'base64', value: Buffer.from(answer.body).toString('base64') },
  });
}
