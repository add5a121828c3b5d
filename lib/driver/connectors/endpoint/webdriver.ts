import type { remote as Remote } from 'webdriverio' with { 'resolution-mode': 'import' };
import { messageOf } from '../../../base/message-of';
import { proxyFor } from '../../../base/proxy';
import { isRecord } from '../../../base/shape';
import type { BrowserSettings } from '../../../bridge/calls';
import { CallFailure } from '../../call-failure';
import { withWorkingPopups } from './chromedriver-popups';
import { withCorrections } from '../chromium/corrections';
import { CHROMIUM_FLAGS, HEADLESS_FLAGS, sandboxFlags } from '../chromium/flags';
import { SESSION_CAPABILITIES, type Connection, type Transport } from '../connection';
import { Endpoint } from './endpoint';
import { FIREFOX_PREFERENCES } from '../firefox/preferences';
import { withHeartbeat } from './session-heartbeat';
import { watchSession } from './session-watcher';
import { openSocket } from '../socket-transport';
import { withFirefoxCorrections } from '../firefox/corrections';
import { platformName } from '../platform-name';

type Capabilities = Record<string, unknown>;

/** A busy Grid holds the request until a slot is free. This is a little over its own default limit. */
const SLOT_TIMEOUT = 330_000;

function capabilitiesFor(
  given: Capabilities,
  { name, headed, path, sandbox }: BrowserSettings,
): Capabilities {
  const browserName = String(given.browserName ?? (name === 'firefox' ? 'firefox' : 'chrome'));
  const isFirefox = /firefox/i.test(browserName);
  const key = isFirefox
    ? 'moz:firefoxOptions'
    : /edge/i.test(browserName)
      ? 'ms:edgeOptions'
      : /chrom/i.test(browserName) && 'goog:chromeOptions';
  const own = (key && isRecord(given[key]) ? given[key] : {}) as {
    args?: string[];
    prefs?: object;
  };
  const args = isFirefox
    ? [...(headed ? [] : ['-headless'])]
    : // A driver on this machine most likely runs as we do, and Chromium has no sandbox for root.
      [...CHROMIUM_FLAGS, ...(headed ? [] : HEADLESS_FLAGS), ...sandboxFlags(sandbox)];
  const prefs = isFirefox ? { ...FIREFOX_PREFERENCES, ...own.prefs } : own.prefs;
  return {
    ...given,
    browserName,
    ...(key && {
      [key]: { ...(path && { binary: path }), ...own, args: [...args, ...(own.args ?? [])], prefs },
    }),
    ...SESSION_CAPABILITIES,
    webSocketUrl: true,
  };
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

async function createSession(
  endpoint: Endpoint,
  capabilities: Capabilities,
): Promise<{ id: string; socket: unknown; system: string }> {
  const { remote } = await loadWebdriverIO(endpoint.url);
  const { protocol, hostname, port, pathname, searchParams } = endpoint.url;
  let session: { id: string; socket: unknown; system: string } | undefined;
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
      connectionRetryTimeout: SLOT_TIMEOUT,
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
        session = {
          id: sessionId,
          socket: granted.webSocketUrl,
          system: String(granted.platformName),
        };
        delete granted.webSocketUrl;
        return response;
      },
    });
  } catch (error) {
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

async function connectSocket(
  endpoint: Endpoint,
  advertised: unknown,
  lost: string,
): Promise<Transport> {
  if (typeof advertised !== 'string' || !URL.canParse(advertised)) {
    throw new CallFailure(
      `the WebDriver endpoint at ${endpoint.address} does not offer WebDriver BiDi, which Specford needs`,
      {
        details: [
          "Use Selenium Grid 4 or a current driver, or turn BiDi on in your vendor's capabilities.",
        ],
      },
    );
  }
  const details: string[] = [];
  for (const { url, headers } of endpoint.socketsFor(advertised)) {
    try {
      return await openSocket(url, { lost, headers });
    } catch (error) {
      details.push(endpoint.redact(`${new URL(url).origin}: ${messageOf(error)}`));
    }
  }
  throw new CallFailure(
    `the BiDi socket of the WebDriver endpoint at ${endpoint.address} cannot be reached`,
    { details },
  );
}

export async function connectWebDriver(
  { url, capabilities: given = {} }: NonNullable<BrowserSettings['webdriver']>,
  settings: BrowserSettings,
): Promise<Connection> {
  const endpoint = new Endpoint(url);
  const capabilities = capabilitiesFor(given, settings);
  const { id, socket, system } = await createSession(endpoint, capabilities);
  const sessionUrl = (path = ''): string =>
    `${endpoint.address}/session/${encodeURIComponent(id)}${path}${endpoint.url.search}`;
  const endSession = watchSession(sessionUrl(), endpoint.headers);
  const lost = `the WebDriver endpoint at ${endpoint.address} dropped the session`;
  try {
    const plain = await connectSocket(endpoint, socket, lost);
    const isChromium = /chrom|edge/i.test(String(capabilities.browserName));
    const probe = { url: sessionUrl('/timeouts'), headers: endpoint.headers };
    const { transport, stop } = withHeartbeat(
      isChromium ? withCorrections(withWorkingPopups(plain)) : withFirefoxCorrections(plain),
      probe,
      lost,
    );
    return {
      transport,
      traits: {
        name: `The endpoint's ${String(capabilities.browserName)}`,
        platform: platformName(String(capabilities.browserName), system),
        remote: true,
        hasOneFocus: !isChromium,
        routesMouseFromTop: isChromium,
        carriesNativeDrags: isChromium,
        namesCookiePartitions: isChromium,
        logsNoticesAsErrors: !isChromium,
        pausesSockets: !isChromium,
        tellsOfRequestsAtOnce: false,
        observesWorkers: false,
        leavesUnreadResponsesOpen: isChromium,
        dropsCookiesOfStubbedRedirects: !isChromium,
        wipesUsers: false,
        promptsForCredentials: true,
      },
      needsSession: false,
      close: () => (stop(), endSession()),
    };
  } catch (error) {
    await endSession();
    throw error;
  }
}
