import { createHash, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { isLoopback } from '../base/loopback';
import { messageOf } from '../base/message-of';
import { UsageError } from '../base/usage-error';
import { answerTo, TEXT, type Answer, type Served } from './routes';

export interface ServerOptions {
  host: string;
  port: number;
  credentials?: { user: string; password: string };
}

const HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy': "default-src 'none'; img-src 'self'; style-src 'unsafe-inline'",
  'x-content-type-options': 'nosniff',
};

export function assertProtected({ host, credentials }: ServerOptions): void {
  if (credentials || isLoopback(host)) return;
  throw new UsageError(
    `The status page would be open to anyone who can reach ${host}.\nSet SPECFORD_MONITOR_USER and SPECFORD_MONITOR_PASSWORD, or leave out --host.`,
  );
}

function isAllowed(
  { headers }: IncomingMessage,
  credentials: ServerOptions['credentials'],
): boolean {
  if (!credentials) return true;
  const digest = (text: string | Buffer): Buffer => createHash('sha256').update(text).digest();
  const given = Buffer.from(/^Basic (.+)$/i.exec(headers.authorization ?? '')?.[1] ?? '', 'base64');
  return timingSafeEqual(digest(given), digest(`${credentials.user}:${credentials.password}`));
}

function answer({ method, url = '' }: IncomingMessage, served: Served): Answer {
  if (method !== 'GET' && method !== 'HEAD') return [405, TEXT, 'Only GET is allowed'];
  return answerTo(URL.parse(url, 'http://monitor') ?? new URL('http://monitor/unknown'), served);
}

export async function serveStatus(
  options: ServerOptions,
  served: Served & { onError(text: string): void },
): Promise<{ url: string; close(): void }> {
  const { host, port, credentials } = options;
  const server = createServer((request, response) => {
    if (!isAllowed(request, credentials)) {
      return void response
        .writeHead(401, { 'www-authenticate': 'Basic realm="Specford monitor", charset="UTF-8"' })
        .end('Sign in first');
    }
    let reply: Answer = [500, TEXT, 'The history could not be read'];
    try {
      reply = answer(request, served);
    } catch (error) {
      served.onError(`The status page failed: ${messageOf(error)}`);
    }
    const [status, type, body, headers] = reply;
    response.writeHead(status, { ...HEADERS, ...headers, 'content-type': type }).end(body);
  });
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    throw new UsageError(
      `The status page cannot listen on ${host}, port ${port}: ${messageOf(error)}`,
    );
  }
  const url = `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}/`;
  return { url, close: () => server.close().closeAllConnections() };
}
