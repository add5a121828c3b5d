import { PLAIN_FETCH } from '../../base/observing/plain-fetch';
import {
  apply,
  bare,
  getterOf,
  listen,
  methodOf,
  now,
  prototypeOf,
  startsWith,
  sturdy,
} from './built-ins';
import { cheapDescendant, descendant, eventLineages, type Lineage } from './lineage';
import { begin, endWithPromise, openWork, type OpenWork } from './open-work';
import { afterCalling, wrap, type Trap } from './wrap';

export interface OwnClaim {
  url: string;
  startedAt: number;
  lineage: Lineage;
  isEndObserved: boolean;
}

const MOST_CLAIMS_KEPT = 300;
const BODY_READERS = ['arrayBuffer', 'blob', 'bytes', 'formData', 'json', 'text'];

const { URL: NativeURL } = globalThis;
const hrefOf = getterOf<string>(URL.prototype, 'href');
const baseOf = getterOf<string>(prototypeOf('Node'), 'baseURI');
const requestUrlOf = getterOf<string>(Request.prototype, 'url');
const requestMethodOf = getterOf<string>(Request.prototype, 'method');
const isKeptAlive = getterOf<boolean>(Request.prototype, 'keepalive');
const headersOf = getterOf<Headers>(Response.prototype, 'headers');
const headerOf = methodOf<string | null>(Headers.prototype, 'get');
const xhrStateOf = getterOf<number>(prototypeOf('XMLHttpRequest'), 'readyState');
const xhrHeaderOf = methodOf<string | null>(prototypeOf('XMLHttpRequest'), 'getResponseHeader');

/** The latest requests that scripts have made. A later one takes the place of the oldest. */
export const claims: OwnClaim[] = bare([]);
let claimCount = 0;

function claim(url: string, isEndObserved: boolean): OwnClaim {
  const lineage = { ...descendant(), afterUrl: url };
  const made = { url, startedAt: now(), lineage, isEndObserved };
  return (claims[claimCount++ % MOST_CLAIMS_KEPT] = made);
}

/** Any other object would have its `toString` called a second time, so its address stays unknown. */
function addressOf(given: unknown): string {
  if (typeof given !== 'string') return requestUrlOf(given) ?? hrefOf(given) ?? '';
  try {
    return hrefOf(new NativeURL(given, baseOf(globalThis.document) ?? location.href)) ?? given;
  } catch {
    return given;
  }
}

const isStream = (type: string | null): boolean =>
  !!type && (startsWith(type, 'text/event-stream') || startsWith(type, 'multipart/x-mixed-'));

const named: Record<typeof PLAIN_FETCH, Trap> = {
  [PLAIN_FETCH]: (fetch, receiver, args) => apply(fetch, receiver, args),
};

function observeFetch(): void {
  const responses = sturdy(new WeakMap<object, { claim: OwnClaim; method: string }>());
  wrap(globalThis, 'fetch', (fetch, receiver, args) => {
    const outlivesPage = (args[1] as RequestInit | undefined)?.keepalive || isKeptAlive(args[0]);
    const fetching = (outlivesPage ? apply : named[PLAIN_FETCH])(fetch, receiver, args);
    const given = (args[1] as RequestInit | undefined)?.method;
    const method = typeof given === 'string' ? given : (requestMethodOf(args[0]) ?? 'GET');
    const made = claim(addressOf(args[0]), true);
    const remember = async (): Promise<unknown> => {
      const response = (await fetching) as Response;
      responses.set(response, { claim: made, method });
      return response;
    };
    return endWithPromise(begin('request', method, made.lineage, made.url), remember());
  });
  for (const name of BODY_READERS) {
    wrap<Response>(Response.prototype, name, (read, response, args) => {
      const reading = apply(read, response, args);
      const from = responses.get(response);
      const work = from
        ? begin('request', from.method, cheapDescendant(), from.claim.url)
        : begin('call', `Response.${name}`, descendant());
      const headers = headersOf(response);
      work.isEndless = () => !!headers && isStream(headerOf(headers, 'content-type'));
      return endWithPromise(work, reading);
    });
  }
  wrap<Response>(Response.prototype, 'clone', (clone, response, args) => {
    const copy = apply(clone, response, args) as Response;
    const from = responses.get(response);
    if (from) responses.set(copy, from);
    return copy;
  });
  // A stream can be piped anywhere, so only the browser knows when it has ended.
  const takeBody: Trap<Response> = (get, response, args) => {
    const from = responses.get(response);
    if (from) from.claim.isEndObserved = false;
    return apply(get, response, args);
  };
  wrap(Response.prototype, 'body', takeBody, 'get');
}

function observeXhr(): void {
  const DONE = 4;
  const opened = sturdy(new WeakMap<object, { method: string; url: string; work?: OpenWork }>());
  const end = (xhr: object): void => void openWork.delete(opened.get(xhr)?.work as OpenWork);
  function onLoadEnd(this: object): void {
    // The page's `onload` may have sent the same object off again.
    const state = xhrStateOf(this);
    if (state === DONE || state === 0) end(this);
  }
  wrap<object>(prototypeOf('XMLHttpRequest'), 'open', (open, xhr, args) => {
    // Opening fires an event at once, which is no part of the request before.
    eventLineages.delete(xhr);
    apply(open, xhr, args);
    end(xhr);
    const method = typeof args[0] === 'string' ? args[0] : 'POST';
    opened.set(xhr, bare({ method, url: addressOf(args[1]) }));
  });
  wrap<object>(prototypeOf('XMLHttpRequest'), 'send', (send, xhr, args) => {
    const request = opened.get(xhr);
    if (!request || request.work) return apply(send, xhr, args);
    const { lineage } = claim(request.url, true);
    eventLineages.set(xhr, lineage);
    listen(xhr, 'loadend', onLoadEnd);
    apply(send, xhr, args);
    // A synchronous request is over by now.
    if (xhrStateOf(xhr) === DONE || opened.get(xhr) !== request) return undefined;
    request.work = begin('request', request.method, lineage, request.url);
    request.work.isEndless = () => isStream(xhrHeaderOf(xhr, 'content-type'));
    return undefined;
  });
}

/** Pages also poll with pictures and with scripts. */
function observeSources(): void {
  for (const name of ['HTMLImageElement', 'HTMLScriptElement']) {
    const sourceOf = getterOf<string>(prototypeOf(name), 'src');
    const noteSource = (element: object): void => {
      const url = sourceOf(element) ?? '';
      if (startsWith(url, 'http')) eventLineages.set(element, claim(url, false).lineage);
    };
    afterCalling(prototypeOf(name), 'src', noteSource, 'set');
  }
}

export function observeRequests(): void {
  observeFetch();
  observeXhr();
  observeSources();
}
