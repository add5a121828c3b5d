import { replacePasswords } from './names-password';
import { percentDecoded } from './percent-decoded';

/** A shorter value is more likely an option, as in show_password=false. */
const SHORTEST_PASSWORD = 6;
const RUNS = /[\w+.~-]{8,}/g;

/** A message to show on the next page, or the address to go back to. */
const READABLE =
  /(?<![a-z\d])[A-Za-z][a-z]+[+ ][a-z]{2,}(?:[+ .]|$)|^(?:https?:\/)?\/[a-z\d]+(?:[/?-]|$)/;

/** A cookie may as well hold a name, a path or a sentence, which has to stay readable in messages. */
function tokensIn(cookie: string): string[] {
  const value = percentDecoded(percentDecoded(cookie.slice(cookie.indexOf('=') + 1))).trim();
  const runs = value.match(READABLE.test(value) ? /[a-z\d]{16,}/gi : RUNS) ?? [];
  const isAll = (run: string): boolean => run === value.replace(/^"|=*"?$/g, '');
  const isMixed = (run: string): boolean => /\d|[a-z][A-Z]/.test(run);
  return runs.filter(
    (run) => /[a-z]/i.test(run) && (run.length >= 16 || (isAll(run) && isMixed(run))),
  );
}

function credentialsIn(authorization: string): string[] {
  const [, scheme = '', token = ''] = /^(?:(\S+)\s+)?(.*)$/s.exec(authorization.trim()) ?? [];
  // These list a name, an address and more beside what is secret.
  if (/=./.test(token.replace(/=+$/, ''))) return token.split(',').flatMap(tokensIn);
  const pair = /^basic$/i.test(scheme) ? Buffer.from(token, 'base64').toString() : '';
  return [token, pair.slice(pair.indexOf(':') + 1)].filter(
    ({ length }) => length >= SHORTEST_PASSWORD,
  );
}

/** What the `Authorization`, `Cookie` or `Set-Cookie` header holds that would let another in. */
export function secretsInHeader(name: string, value: string): string[] {
  if (/^(proxy-)?authorization$/i.test(name)) return credentialsIn(value);
  if (/^cookie$/i.test(name)) return value.split(';').flatMap(tokensIn);
  if (!/^set-cookie$/i.test(name)) return [];
  return value.split(/\n|,\s*(?=[^\s;,=]+=)/).flatMap((line) => tokensIn(line.replace(/;.*/s, '')));
}

/** What an address's query or a body holds under a password's name, as it is written there. */
export function passwordsIn(text: string): string[] {
  const values: string[] = [];
  replacePasswords(text, (value) => (values.push(value), value));
  return values.filter(({ length }) => length >= SHORTEST_PASSWORD);
}
