import type { BrowserSettings } from '../bridge/calls';
import { connect } from './connectors/connect';
import { SESSION_CAPABILITIES } from './connectors/connection';
import { RunningBrowser } from './model/browser';
import { LARGEST_BODY } from './network/bodies';
import { INSTALL, OBSERVE, SANDBOX } from './protocol/page-script';

const EVENTS: [string, ...string[]] = [
  'browsingContext',
  'log.entryAdded',
  'network.beforeRequestSent',
  'network.responseStarted',
  'network.responseCompleted',
  'network.fetchError',
  'network.authRequired',
  'script.message',
];

/** Connects to a browser, and has it report its events and run the page code. */
export async function startBrowser(settings: BrowserSettings): Promise<RunningBrowser> {
  const connection = await connect(settings);
  const browser = new RunningBrowser(connection, settings.headed);
  const { bidi } = browser;
  try {
    if (connection.needsSession) {
      await bidi.send('session.new', { capabilities: { alwaysMatch: SESSION_CAPABILITIES } });
    }
    // This costs nothing until a request has a body. An older browser simply gives none.
    bidi.tell('network.addDataCollector', {
      dataTypes: ['request'],
      maxEncodedDataSize: LARGEST_BODY,
    });
    // Asking for its body is the only way to learn there that an unread response is complete.
    if (browser.traits.remote && browser.traits.leavesUnreadResponsesOpen)
      bidi.tell('network.addDataCollector', {
        dataTypes: ['response'],
        maxEncodedDataSize: LARGEST_BODY,
      });
    await Promise.all([
      bidi.send('session.subscribe', { events: EVENTS }),
      bidi.send('script.addPreloadScript', { functionDeclaration: INSTALL, sandbox: SANDBOX }),
      bidi.send('script.addPreloadScript', { functionDeclaration: OBSERVE }),
      browser.traits.promptsForCredentials && browser.interception.acquire('authRequired'),
    ]);
  } catch (error) {
    await browser.stop();
    throw error;
  }
  return browser;
}
