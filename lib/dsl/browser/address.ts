import { escapeRegExp } from '../../base/text/escape-regexp';
import { host } from '../host';

const HAS_SCHEME = /^([a-z][a-z\d+.-]*:\/\/|(about|data|blob):)/i;

/** The full address for what a test passed to `visit`. */
export function resolveAddress(
  given: string,
  baseUrl = host.settings.baseUrl,
  verb = 'visit',
): string {
  const namesHost = /^(localhost|[\w.-]+(?=:\d)|\[[\da-f:]+\])(:\d+)?([/?#]|$)/i.test(given);
  let address: string;
  if (HAS_SCHEME.test(given)) address = given;
  else if (baseUrl && !namesHost) {
    address = /^([?#]|$)/.test(given)
      ? baseUrl + given
      : `${baseUrl.replace(/\/$/, '')}/${given.replace(/^\//, '')}`;
  } else if (/^[\w[]/.test(given)) address = `http://${given}`;
  else
    throw new Error(
      `Could not ${verb} "${given}": there is no base address. Set config.baseUrl or pass --base-url.`,
    );
  if (!URL.canParse(address))
    throw new Error(`Could not ${verb} "${given}": it is not a valid address.`);
  const { href, password } = new URL(address);
  if (password) host.keepSecret(password);
  return href;
}

/** What the page's address must be, for one that a test expects. */
export function expectedAddress(given: string): string | RegExp {
  if (!given.startsWith('/')) return URL.parse(given)?.href ?? given;
  if (host.settings.baseUrl) return resolveAddress(given);
  return new RegExp(
    `^\\w+://[^/]*${escapeRegExp(new URL(given, 'http://host').href.slice('http://host'.length))}$`,
  );
}
