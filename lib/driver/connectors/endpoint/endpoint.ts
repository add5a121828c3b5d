import { text } from 'node:stream/consumers';
import { accessKeysIn } from '../../../base/access-keys';
import { responseOf } from '../../../base/proxy';
import { isRecord } from '../../../base/shape';
import { MASK } from '../../../base/text/mask';

/** What an endpoint has answered over HTTP. */
export interface Answer {
  status: number;
  /** The `value` of its JSON. */
  value: unknown;
  /** Set unless it is a success: the status, and what the endpoint has said. It is safe to show. */
  refusal?: string;
}

function parsed(body: string): Record<string, unknown> {
  try {
    const json: unknown = JSON.parse(body);
    return isRecord(json) ? json : {};
  } catch {
    return { value: { message: body.replace(/<[^>]*>/g, ' ') } };
  }
}

/** A WebDriver endpoint, with its credentials taken out of its address. */
export class Endpoint {
  /** Safe to show: no credentials, and no query, where some vendors put a key. */
  readonly address: string;
  readonly url: URL;
  readonly headers: Record<string, string> = {};
  private readonly secrets: string[];

  constructor(given: string, capabilities: object = {}) {
    const url = (this.url = new URL(given));
    const decode = (part: string): string =>
      new URLSearchParams(`=${part.replaceAll('+', '%2B').replaceAll('&', '%26')}`).get('') ?? '';
    const [user, password] = [decode(url.username), decode(url.password)];
    const token = user || password ? Buffer.from(`${user}:${password}`).toString('base64') : '';
    if (token) this.headers.authorization = `Basic ${token}`;
    const own = [token, password || user, url.password, ...url.searchParams.values()];
    this.secrets = [...own, ...accessKeysIn(capabilities)]
      .filter((secret) => secret.length > 2)
      .flatMap((secret) => [
        secret,
        JSON.stringify(secret).slice(1, -1),
        encodeURIComponent(secret),
      ])
      .sort((a, b) => b.length - a.length);
    url.username = url.password = '';
    this.address = url.origin + url.pathname.replace(/\/$/, '');
  }

  /** For text from elsewhere, which may repeat the credentials. */
  redact(text: string): string {
    return this.secrets
      .reduce((safe, secret) => safe.replaceAll(secret, MASK), text)
      .replace(/\/\/[^/\s@]+@/g, '//');
  }

  urlOf(path: string): string {
    return this.address + path + this.url.search;
  }

  /** With `data`, it is a POST. Throws if there is no answer. */
  async ask(path: string, timeout: number, data?: object): Promise<Answer> {
    const response = await responseOf(this.urlOf(path), {
      method: data ? 'POST' : 'GET',
      headers: {
        ...this.headers,
        ...(data && { 'content-type': 'application/json; charset=utf-8' }),
      },
      body: data && JSON.stringify(data),
      signal: AbortSignal.timeout(timeout),
    });
    const status = response.statusCode ?? 0;
    // Before W3C, a failure came as a 200 with a status of its own.
    const { value, status: oldStatus, message: outer } = parsed(await text(response));
    const { error, message = outer } = isRecord(value) ? value : { message: value };
    if (status < 300 && !error && !oldStatus) return { status, value };
    const said = [error, message].filter((part) => typeof part === 'string').join(': ');
    const line = this.redact(said).replace(/\s+/g, ' ').trim().slice(0, 200);
    return { status, value, refusal: `${status} ${line}`.trim() };
  }

  /**
   * Where to try the socket. A Grid often advertises an address that only it can reach, and knows
   * nothing of the path and the query that a proxy in front of it needs. So ours come first.
   */
  socketsFor(advertised: string): { url: string; headers: Record<string, string> }[] {
    const given = new URL(advertised);
    const prefix = this.url.pathname.replace(/\/$/, '');
    const tail = given.pathname.replace(/^.*?(?=\/session\/)/, '');
    // A Grid has its sockets at its root, also when it is asked for sessions at /wd/hub.
    const paths = [prefix.replace(/\/wd\/hub$/, '') + tail, prefix + tail, given.pathname];
    const own = paths.map((path) => {
      const url = new URL(path, this.url.origin.replace(/^http/, 'ws'));
      url.search = [given.search, this.url.search]
        .map((search) => search.slice(1))
        .filter((search, index, all) => search && all.indexOf(search) === index)
        .join('&');
      return url.href;
    });
    return [...new Set([...own, given.href])].map((url) => ({
      url,
      headers: own.includes(url) ? this.headers : {},
    }));
  }
}
