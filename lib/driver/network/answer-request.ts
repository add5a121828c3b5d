import type { RouteAnswer } from '../../bridge/calls';
import type { Bidi, Protocol } from '../protocol/bidi';
import { bytesText, toHeaders } from '../protocol/headers';

/** Gives a paused request a route's answer in place of its server's. */
export function answerRequest(
  bidi: Bidi,
  { request, method, headers }: Protocol.Network.RequestData,
  answer: RouteAnswer,
  pageUrl: string,
): void {
  if ('abort' in answer) return bidi.tell('network.failRequest', { request });
  const asked = (name: string): string | undefined => {
    const header = headers.find((candidate) => candidate.name.toLowerCase() === name);
    return header && bytesText(header.value);
  };
  // A stub for another origin's API is no use unless the page is allowed to read it.
  // Chromium adds the Origin header only after the request has been paused.
  const origin = asked('origin') ?? URL.parse(asked('referer') ?? pageUrl)?.origin;
  const preflightFor = method === 'OPTIONS' && asked('access-control-request-method');
  const permissions = origin && {
    'access-control-allow-origin': origin,
    'access-control-allow-credentials': 'true',
    ...(preflightFor && {
      'access-control-allow-methods': preflightFor,
      'access-control-allow-headers': asked('access-control-request-headers') ?? '*',
    }),
  };
  bidi.tell('network.provideResponse', {
    request,
    statusCode: preflightFor ? 200 : answer.status,
    reasonPhrase: 'Stubbed',
    headers: toHeaders({ ...permissions, ...answer.headers }),
    body: { type: 'base64', value: Buffer.from(answer.body).toString('base64') },
  });
}
