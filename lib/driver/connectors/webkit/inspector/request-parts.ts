import type { RequestOutline } from '../../../protocol/extensions';
import type { Request } from './protocol';

/**
 * The inspector gives a body as a text. It leaves files and blobs out, and takes bytes that are not UTF-8
 * for Latin-1. Such a body is better unknown than wrong.
 */
export function sentBodyOf({
  postData,
  headers,
}: Request): Pick<RequestOutline, 'postData' | 'hasPostData' | 'bodySize'> {
  if (postData === undefined) return { bodySize: 0 };
  const type = Object.entries(headers).find(([name]) => /^content-type$/i.test(name))?.[1] ?? '';
  const hasFile = /^multipart\//.test(type) && /; filename="[^"]/.test(postData);
  const mayBeBytes =
    !/^(text|multipart)\/|json|xml|urlencoded/.test(type) && /[\x80-\xff]/.test(postData);
  return postData === '' || hasFile || mayBeBytes
    ? { hasPostData: true, bodySize: 0 }
    : { postData, bodySize: 0 };
}

/** It joins the Set-Cookie lines with commas, which their dates have too. */
export const splitCookies = (headers: Record<string, string>): Record<string, string> =>
  Object.fromEntries(
    Object.entries(headers).map(([name, value]) => [
      name,
      /^set-cookie$/i.test(name) ? value.replace(/, (?=[^\s;,=]+=)/g, '\n') : value,
    ]),
  );
