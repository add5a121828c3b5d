import { basename } from 'node:path';
import { messageOf } from '../../../base/message-of';
import { formatDuration } from '../../../base/text/format-duration';
import type { BrowserSettings, EndpointSettings } from '../../../bridge/calls';
import { CallFailure } from '../../call-failure';
import { withCorrections } from '../chromium/corrections';
import type { Connection, Transport } from '../connection';
import { withFirefoxCorrections } from '../firefox/corrections';
import { platformName } from '../platform-name';
import { openSocket } from '../socket-transport';
import { capabilitiesFor } from './capabilities';
import { findDownloadFolder } from './chromedriver-downloads';
import { withWorkingPopups } from './chromedriver-popups';
import { createSession } from './create-session';
import { allSlotsOfferDownloads, DOWNLOADS, fetchDownload } from './downloads';
import { Endpoint } from './endpoint';
import { withHeartbeat } from './session-heartbeat';
import { SessionResult } from './session-result';
import { watchSession } from './session-watcher';
import { vendorOf, VENDORS_QUEUE } from './vendors';

/** A busy Grid holds the request until a slot is free. This is a little over its own default limit. */
const GRIDS_QUEUE = 330_000;
const PROBE_TIMEOUT = 10_000;

async function connectSocket(
  endpoint: Endpoint,
  advertised: unknown,
  isVendor: boolean,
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
  const sockets = endpoint.socketsFor(advertised);
  // A vendor knows its own address.
  for (const { url, headers } of isVendor ? sockets.toReversed() : sockets) {
    try {
      return await openSocket(url, { headers });
    } catch (error) {
      details.push(endpoint.redact(`${new URL(url).origin}: ${messageOf(error)}`));
    }
  }
  throw new CallFailure(
    `the BiDi socket of the WebDriver endpoint at ${endpoint.address} cannot be reached`,
    { details: [...new Set(details)] },
  );
}

export async function connectWebDriver(
  { url, capabilities: given = {}, queueTimeout, sessionLimit }: EndpointSettings,
  settings: BrowserSettings,
): Promise<Connection> {
  const endpoint = new Endpoint(url, given);
  const vendor = vendorOf(endpoint.url.hostname, given);
  const capabilities = capabilitiesFor(given, settings);
  const browserName = String(capabilities.browserName);
  const name = `${basename(process.cwd())}, worker ${process.env.SPECFORD_WORKER ?? 1}`;
  if (vendor) {
    capabilities[vendor.optionsKey] = {
      ...vendor.needs,
      [vendor.nameKey]: name,
      ...vendor.options,
    };
  } else {
    capabilities['se:name'] ??= name;
    if (!(DOWNLOADS in given) && (await allSlotsOfferDownloads(endpoint, browserName)))
      capabilities[DOWNLOADS] = true;
  }
  // LambdaTest has an option for it, in seconds.
  const asked = (Number(vendor?.options.queueTimeout) + 30) * 1000 || 0;
  const patience = queueTimeout || Math.max(asked, vendor ? VENDORS_QUEUE : GRIDS_QUEUE);
  const { id, granted } = await createSession(endpoint, capabilities, patience);

  const [openedAt, limit] = [Date.now(), (sessionLimit ?? vendor?.sessionLimit) || Infinity];
  const path = `/session/${encodeURIComponent(id)}`;
  const [watcher, result] = [watchSession(), new SessionResult()];
  const tellWatcher = (isOrderly = false): void =>
    watcher.tell({
      url: endpoint.urlOf(path),
      scriptUrl: endpoint.urlOf(`${path}/execute/sync`),
      headers: endpoint.headers,
      scripts: vendor
        ? result.scripts(vendor, { names: !(vendor.nameKey in vendor.options), isOrderly })
        : [],
    });
  tellWatcher();
  const lost = (why?: string): string => {
    const isOver = Date.now() - openedAt > 0.9 * limit;
    const overdue = `A session there lasts ${formatDuration(limit)} and is renewed only between features, so divide this one`;
    return `the WebDriver endpoint at ${endpoint.address} dropped the session${why ? ` (${why})` : ''}${isOver ? `. ${overdue}` : ''}`;
  };
  try {
    const plain = await connectSocket(endpoint, granted.webSocketUrl, !!vendor);
    const isChromium = /chrom|edge/i.test(browserName);
    const hasDownloads = granted[DOWNLOADS] === true && capabilities[DOWNLOADS] === true;
    // Each of Firefox's contexts saves where the Grid has told it to.
    const allowFor = !hasDownloads
      ? undefined
      : isChromium
        ? await findDownloadFolder(plain)
        : () => {};
    const { transport, stop } = withHeartbeat(
      isChromium ? withCorrections(withWorkingPopups(plain)) : withFirefoxCorrections(plain),
      () => endpoint.ask(`${path}/timeouts`, PROBE_TIMEOUT),
      lost,
    );
    return {
      transport,
      traits: {
        name: `The endpoint's ${browserName}`,
        platform: platformName(browserName, String(granted.platformName)),
        remote: true,
        // It would look for them on its own disk.
        takesFilePaths: false,
        hasOneFocus: !isChromium,
        routesMouseFromTop: isChromium,
        carriesNativeDrags: isChromium,
        namesCookiePartitions: isChromium,
        logsNoticesAsErrors: !isChromium,
        pausesSockets: !isChromium,
        tellsOfRequestsAtOnce: false,
        observesWorkers: false,
        leavesUnreadResponsesOpen: isChromium,
        dropsCookiesOf: isChromium ? undefined : 'redirects',
        wipesUsers: false,
        promptsForCredentials: true,
      },
      needsSession: false,
      session: {
        isOld: () => Date.now() - openedAt > limit / 2,
        beginFeature: () => result.beginFeature(),
        endFeature: (verdicts) => (result.endFeature(verdicts), tellWatcher()),
        downloads: allowFor && {
          allowFor,
          fetch: (file) => fetchDownload(endpoint, path, file, settings.scratch),
        },
      },
      close: () => (stop(), tellWatcher(true), watcher.end()),
    };
  } catch (error) {
    await watcher.end();
    throw error;
  }
}
