import { ImapFlow } from 'imapflow';
import { isLoopback } from '../base/loopback';
import { messageOf } from '../base/message-of';
import type { ImapConfig } from './message';
import { LastingProblem } from './source';

export const NETWORK_TIMEOUT = 15_000;

/** The codes of RFC 5530 that blame the server, and not the credentials. */
const PASSING = /^(UNAVAILABLE|INUSE|LIMIT|SERVERBUG|OVERQUOTA|THROTTLED)$/i;

interface ImapError {
  authenticationFailed?: boolean;
  responseText?: string;
  serverResponseCode?: string;
  code?: string;
}

export const wordsOf = (error: unknown): string =>
  (error as ImapError).responseText ?? messageOf(error);

const isSecure = ({ secure, port }: ImapConfig): boolean => secure ?? port !== 143;
const portOf = (config: ImapConfig): number => config.port ?? (isSecure(config) ? 993 : 143);

export const serverOf = (config: ImapConfig): string => `${config.host}:${portOf(config)}`;

function explain(error: unknown, offers: string[], config: ImapConfig): Error {
  const { authenticationFailed, serverResponseCode = '', code } = error as ImapError;
  const said = wordsOf(error);
  const saying = (what: string, advice = ''): [string, ErrorOptions] => [
    `${serverOf(config)} ${what} (${said}).${advice}`,
    { cause: error },
  ];
  const isBusy =
    PASSING.test(serverResponseCode) ||
    code === 'ETHROTTLE' ||
    /throttl|too many|try (again )?later|temporar/i.test(said);
  if (isBusy) return new Error(...saying('is not available at the moment'));
  if (!authenticationFailed) return new Error(...saying('could not be reached'));
  if (config.accessToken !== undefined)
    return new LastingProblem(...saying(`refused the access token of ${config.user}`));
  const takesTokens = offers.some((offer) => /^AUTH=(XOAUTH2|OAUTHBEARER)$/.test(offer));
  const takesPasswords = offers.some((offer) => /^AUTH=(PLAIN|LOGIN)$/.test(offer));
  const advice = ' Give config.mail.imap an accessToken.';
  if ((takesTokens && !takesPasswords) || /basic ?auth|oauth/i.test(said))
    return new LastingProblem(...saying('takes only OAuth, and no password', advice));
  if (offers.includes('LOGINDISABLED'))
    return new LastingProblem(
      ...saying('takes no password on this connection', ' Try secure: true.'),
    );
  const hint = takesTokens ? ' If it wants OAuth, as Microsoft 365 does, give an accessToken.' : '';
  return new LastingProblem(...saying(`refused the password of ${config.user}`, hint));
}

/** A connection that is signed in. */
export async function signIn(config: ImapConfig): Promise<ImapFlow> {
  const { host, user, password, accessToken: given } = config;
  const accessToken = typeof given === 'function' ? await given() : given;
  const secure = isSecure(config);
  const client = new ImapFlow({
    host,
    port: portOf(config),
    secure,
    // The password never crosses a network in the clear.
    ...(!secure && { doSTARTTLS: !isLoopback(host) }),
    tls: { rejectUnauthorized: true },
    auth: accessToken === undefined ? { user, pass: password } : { user, accessToken },
    logger: false,
    disableAutoIdle: true,
    connectionTimeout: NETWORK_TIMEOUT,
    greetingTimeout: NETWORK_TIMEOUT,
  });
  client.on('error', () => {});
  const timer = setTimeout(() => client.close(), 4 * NETWORK_TIMEOUT);
  try {
    await client.connect();
    return client;
  } catch (error) {
    const offers = [...client.capabilities.keys()];
    client.close();
    throw explain(error, offers, config);
  } finally {
    clearTimeout(timer);
  }
}
