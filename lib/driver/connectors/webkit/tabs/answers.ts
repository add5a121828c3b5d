// The driver's answers to a paused request, and its questions about one that is over.
import { addressFor } from '../../../network/part-server';
import { BidiError, type ParamsOf, type Protocol } from '../../../protocol/bidi';
import { fromHeaders } from '../../../protocol/headers';
import { readBody, type Exchange } from './requests';

const SHOWN = /^(text\/(html|plain|css|javascript)|image\/.+|.+[/+](json|xml))$/i;

export function letPass({ page, requestId }: Exchange, url?: string): Promise<unknown> {
  return url
    ? page.send('Network.interceptWithRequest', { requestId, url })
    : page.send('Network.interceptContinue', { requestId, stage: 'request' });
}

export const abort = ({ page, requestId }: Exchange): Promise<unknown> =>
  page.send('Network.interceptRequestWithError', { requestId, errorType: 'General' });

/** Without a name, a download would be called after the address of the server of parts. */
function withFileName(url: string, disposition = 'inline'): string {
  if (/filename/i.test(disposition)) return disposition;
  const name = new URL(url).pathname.split('/').pop() || 'download';
  const escaped = name.replace(/[^\w.%-]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
  return `${disposition}; filename*=UTF-8''${escaped}`;
}

export async function stub(
  exchange: Exchange,
  { statusCode: status = 200, reasonPhrase, body, ...given }: ParamsOf<'network.provideResponse'>,
): Promise<unknown> {
  const { page, requestId, request } = exchange;
  // The driver has set the cookies.
  const { 'set-cookie': _, ...headers } = fromHeaders(
    (given.headers ?? []) as Protocol.Network.Header[],
  );
  // WebKit follows only a redirect that a server has sent.
  if (status >= 300 && status < 400 && headers.location) {
    const location = new URL(headers.location, request.url).href;
    const answer = { does: 'stream', status, headers: { ...headers, location } } as const;
    return letPass(exchange, await addressFor({ ...answer, parts: [] }));
  }
  const mimeType = headers['content-type']?.split(';')[0]?.trim() ?? 'text/plain';
  const isPage =
    SHOWN.test(mimeType) && !/^\s*attachment/i.test(headers['content-disposition'] ?? '');
  // Nor does it save any other answer as a download.
  if (request.resourceType === 'Document' && !isPage) {
    const bytes = Buffer.from(body?.value ?? '', body?.type === 'base64' ? 'base64' : 'utf8');
    const parts = [{ body: bytes, delay: 0 }];
    headers['content-disposition'] = withFileName(request.url, headers['content-disposition']);
    return letPass(exchange, await addressFor({ does: 'stream', status, headers, parts }));
  }
  return page.send('Network.interceptRequestWithResponse', {
    requestId,
    content: body?.value ?? '',
    base64Encoded: body?.type === 'base64',
    mimeType,
    status,
    statusText: reasonPhrase ?? '',
    headers,
  });
}

export async function dataOf(exchange: Exchange, dataType: string): Promise<object> {
  if (dataType === 'request') throw new BidiError('no such network data', 'its body is not known');
  const { body, base64Encoded } = await (exchange.frame.tab.user.bodies.get(
    exchange.request.request,
  ) ?? readBody(exchange));
  return { bytes: { type: base64Encoded ? 'base64' : 'string', value: body } };
}
