import { messageOf } from '../../base/message-of';
import type { HttpAnswer, HttpRequest } from '../../bridge/http';
import { CallFailure } from '../call-failure';
import type { Tab } from '../model/tab';
import type { User } from '../model/user';
import { takeCookies } from '../network/take-cookies';
import { cookiesOf } from '../storage/cookies';
import type { Deadline } from '../waiting/deadline';
import { untilLocated } from '../waiting/until-located';
import { waitForIdle } from '../waiting/wait-for-idle';
import { cookieHeader } from './cookie-header';
import type { RawAnswer } from './transmit';

const MOST_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];

/** These frame one request on one connection, which is undici's to do. */
const FRAMING = /^(content-length|transfer-encoding|connection|keep-alive|upgrade|expect)$/i;

/** Node writes each character of a header as one byte. */
const asBytes = (text: string): string => Buffer.from(text).toString('latin1');

async function send(user: User, request: HttpRequest, signal: AbortSignal): Promise<RawAnswer> {
  const { transmit } = await import('./transmit.js');
  const { locale, headers: extra = {}, ignoreHttpsErrors } = user.settings;
  const url = new URL(request.url);
  const cookie = cookieHeader(await cookiesOf(user), url);
  const named = Object.entries({
    accept: '*/*',
    'user-agent': user.userAgent ?? '',
    ...(locale && { 'accept-language': locale }),
    ...(cookie && { cookie }),
    // Frameworks refuse a form that does not say that it comes from their own page.
    ...(!/^(GET|HEAD)$/.test(request.method) && { origin: url.origin }),
    ...extra,
    ...request.headers,
  });
  const headers = Object.fromEntries(
    named
      .filter(([name]) => !FRAMING.test(name))
      .map(([name, value]) => [name.toLowerCase(), asBytes(value)]),
  );
  const options = { signal, ignoreHttpsErrors };
  const answer = await transmit({ ...request, headers }, options).catch((error: unknown) => {
    const first = error instanceof AggregateError ? (error.errors.at(-1) as unknown) : error;
    const cause = messageOf(first).replace('other side closed', 'socket hang up');
    throw new CallFailure(`${url.host} did not answer (${cause})`);
  });
  const cookies = Buffer.from(answer.headers['set-cookie'] ?? '', 'latin1').toString();
  const lines = cookies.split('\n').filter(Boolean);
  await takeCookies(user.browser.bidi, user.userContext, url.href, lines);
  return answer;
}

/** As a browser does, this gives credentials only when their origin asks for them. */
async function sendSignedIn(
  user: User,
  request: HttpRequest,
  signal: AbortSignal,
): Promise<RawAnswer> {
  const answer = await send(user, request, signal);
  const { given } = user.network.credentials;
  const isAsked = answer.status === 401 && /basic/i.test(answer.headers['www-authenticate'] ?? '');
  if (!isAsked || request.headers.authorization || given?.origin !== new URL(request.url).origin)
    return answer;
  const pair = Buffer.from(`${given.username}:${given.password}`).toString('base64');
  const headers = { ...request.headers, authorization: `Basic ${pair}` };
  return send(user, { ...request, headers }, signal);
}

function redirected(request: HttpRequest, status: number, location: string): HttpRequest {
  const url = URL.parse(Buffer.from(location, 'latin1').toString(), request.url);
  if (!url || !/^https?:$/.test(url.protocol))
    throw new CallFailure(`it was redirected to ${location}, which is no web address`);
  const becomesGet =
    status === 303 ? request.method !== 'HEAD' : status < 303 && request.method === 'POST';
  const headers = { ...request.headers };
  if (becomesGet)
    for (const name of ['type', 'encoding', 'language', 'location'])
      delete headers[`content-${name}`];
  if (url.origin !== new URL(request.url).origin)
    for (const name of ['authorization', 'cookie', 'host']) delete headers[name];
  return becomesGet
    ? { method: 'GET', url: url.href, headers }
    : { ...request, url: url.href, headers };
}

async function follow(user: User, first: HttpRequest, signal: AbortSignal): Promise<HttpAnswer> {
  for (let request = first, count = 0; count <= MOST_REDIRECTS; count++) {
    const answer = await sendSignedIn(user, request, signal);
    const { status, headers } = answer;
    if (!REDIRECTS.includes(status) || !headers.location) return { ...answer, url: request.url };
    request = redirected(request, status, headers.location);
  }
  throw new CallFailure(`it was redirected more than ${MOST_REDIRECTS} times`);
}

/** Sends a request with a user's cookies and options, from this process and not from the page. */
export async function sendNow(
  user: User,
  deadline: Deadline,
  request: HttpRequest,
): Promise<HttpAnswer> {
  const abort = new AbortController();
  try {
    return await deadline.race(follow(user, request, abort.signal), 'the server had not answered');
  } catch (error) {
    // The page has no part in it.
    if (error instanceof CallFailure) error.failure.url = undefined;
    throw error;
  } finally {
    abort.abort();
  }
}

/** The same, once the page's own requests have been answered. */
export async function sendAsUser(
  tab: Tab,
  deadline: Deadline,
  request: HttpRequest,
): Promise<HttpAnswer> {
  const { user } = tab;
  // Or it could overtake the request of a click just before it.
  await waitForIdle(tab, deadline, { purpose: 'ask server' });
  // Some sessions are tied to it.
  user.userAgent ??= (
    await untilLocated(tab, deadline, { frames: [], steps: [] }, 'about', { of: 'userAgent' })
  ).result;
  const { given } = user.network.credentials;
  if (given) given.origin ??= new URL(request.url).origin;
  return sendNow(user, deadline, request);
}
