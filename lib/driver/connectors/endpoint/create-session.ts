import type { remote as Remote } from 'webdriverio' with { 'resolution-mode': 'import' };
import { messageOf } from '../../../base/message-of';
import { proxyFor } from '../../../base/proxy';
import { formatDuration } from '../../../base/text/format-duration';
import { CallFailure } from '../../call-failure';
import type { Endpoint } from './endpoint';
import type { Capabilities } from './vendors';

interface Session {
  id: string;
  granted: Capabilities;
}

/** It has a proxy policy of its own, which it reads from the environment as it loads. So it is shown ours. */
async function loadWebdriverIO(url: URL): Promise<{ remote: typeof Remote }> {
  const { env } = process;
  const { HTTP_PROXY: _, HTTPS_PROXY: __, NO_PROXY: ___, ...rest } = env;
  const proxy = await proxyFor(url);
  process.env = { ...rest, ...(proxy && { HTTP_PROXY: proxy }) };
  try {
    return await import('webdriverio');
  } finally {
    process.env = env;
  }
}

export async function createSession(
  endpoint: Endpoint,
  capabilities: Capabilities,
  queueTimeout: number,
): Promise<Session> {
  const { remote } = await loadWebdriverIO(endpoint.url);
  const { protocol, hostname, port, pathname, searchParams } = endpoint.url;
  let session: Session | undefined;
  const askedAt = Date.now();
  try {
    await remote({
      protocol: protocol.slice(0, -1),
      hostname,
      port: Number(port || (protocol === 'https:' ? 443 : 80)),
      path: pathname,
      queryParams: Object.fromEntries(searchParams),
      headers: endpoint.headers,
      capabilities: { browserName: String(capabilities.browserName) },
      logLevel: 'silent',
      connectionRetryCount: 0,
      connectionRetryTimeout: queueTimeout,
      // WebdriverIO would change the way that dialogs are handled.
      transformRequest: (request) =>
        session
          ? request
          : {
              ...request,
              body: JSON.stringify({
                capabilities: { alwaysMatch: capabilities, firstMatch: [{}] },
              }),
            },
      // With the socket, it would put its own scripts in each page and dismiss each dialog.
      transformResponse(response) {
        const { sessionId, capabilities: granted } =
          (
            response.body as
              { value?: { sessionId?: string; capabilities?: Capabilities } } | undefined
          )?.value ?? {};
        if (!sessionId || !granted) return response;
        session = { id: sessionId, granted: { ...granted } };
        delete granted.webSocketUrl;
        return response;
      },
    });
  } catch (error) {
    if (!session && Date.now() - askedAt >= queueTimeout) {
      throw new CallFailure(
        `the WebDriver endpoint at ${endpoint.address} had no free slot after ${formatDuration(queueTimeout)}`,
        { details: ['Use fewer workers, or raise config.webdriver.queueTimeout.'] },
      );
    }
    const said = endpoint.redact(messageOf(error)).split('\n').filter(Boolean).slice(0, 3);
    const isUnreachable = /ECONNREFUSED|ENOTFOUND|EAI_AGAIN|Unable to connect|fetch failed/.test(
      said.join(),
    );
    const reason = `the WebDriver endpoint at ${endpoint.address} ${isUnreachable ? 'cannot be reached' : 'gave no session'}`;
    if (!session)
      throw new CallFailure(reason, {
        details: isUnreachable ? ['Check the address, and that it is running.'] : said,
      });
  }
  if (!session)
    throw new CallFailure(`${endpoint.address} did not answer as a W3C WebDriver endpoint does`);
  return session;
}
