import { MASK } from '../../../base/text/mask';

/** A WebDriver endpoint, with its credentials taken out of its address. */
export class Endpoint {
  /** Safe to show: no credentials, and no query, where some vendors put a key. */
  readonly address: string;
  readonly url: URL;
  readonly headers: Record<string, string> = {};
  private readonly secrets: string[];

  constructor(given: string) {
    const url = (this.url = new URL(given));
    const decode = (part: string): string =>
      new URLSearchParams(`=${part.replaceAll('+', '%2B').replaceAll('&', '%26')}`).get('') ?? '';
    const [user, password] = [decode(url.username), decode(url.password)];
    const token = user || password ? Buffer.from(`${user}:${password}`).toString('base64') : '';
    if (token) this.headers.authorization = `Basic ${token}`;
    const candidates = [token, password || user, url.password, ...url.searchParams.values()];
    this.secrets = candidates.filter((secret) => secret.length > 2);
    url.username = url.password = '';
    this.address = url.origin + url.pathname.replace(/\/$/, '');
  }

  /** For text from elsewhere, which may repeat the credentials. */
  redact(text: string): string {
    return this.secrets
      .reduce((safe, secret) => safe.replaceAll(secret, MASK), text)
      .replace(/\/\/[^/\s@]+@/g, '//');
  }

  /** A Grid in a container often advertises an address that only it can reach, so ours comes first. */
  socketsFor(advertised: string): { url: string; headers: Record<string, string> }[] {
    const own = new URL(advertised);
    own.protocol = this.url.protocol === 'https:' ? 'wss:' : 'ws:';
    own.port = this.url.port;
    own.hostname = this.url.hostname;
    const others = own.href === new URL(advertised).href ? [] : [{ url: advertised, headers: {} }];
    return [{ url: own.href, headers: this.headers }, ...others];
  }
}
