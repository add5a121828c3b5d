import type { SentRequest } from '../../bridge/routes';

/** A request as a page sent it. */
export interface PageRequest {
  method: string;
  url: string;
  /** By lower-case name. */
  headers: Record<string, string>;
  /** As text, and empty if there was none. Reading one that was too large to keep throws. */
  body: string;
  /** The body, parsed. `undefined` if it is no JSON. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  json: any;
}

/** What `browser.response` gives: the request's `method` and `url`, and the rest from its response. */
export interface PageResponse extends PageRequest {
  status: number;
}

/** @internal */
export function parseJson(body: string): unknown {
  try {
    return JSON.parse(body);
  } catch {
    return undefined;
  }
}

function withUnknownCookie({ headers, url }: SentRequest): SentRequest['headers'] {
  const get = (): never => {
    throw new Error(
      `The Cookie header for ${url} is not known: this browser adds it only after the routes. Outside the handler, read browser.cookies.`,
    );
  };
  return Object.defineProperty({ ...headers }, 'cookie', { get, enumerable: false });
}

/** @internal */
export function withBody(request: SentRequest): PageRequest {
  const { body: whole, size: _, lacksCookies, ...rest } = request;
  if (lacksCookies) rest.headers = withUnknownCookie(request);
  // A page's own `text()` and `json()` leave a byte order mark out.
  const body = whole?.replace(/^\ufeff/, '');
  if (body !== undefined) return { ...rest, body, json: parseJson(body) };
  const get = (): never => {
    throw new Error(
      `The body for ${rest.url} was not kept: it is over 5 MB, a stream or a download, or its page has gone.`,
    );
  };
  return Object.defineProperties(rest, { body: { get }, json: { get } }) as PageRequest;
}
