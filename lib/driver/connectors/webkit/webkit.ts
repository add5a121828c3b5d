import { messageOf } from '../../../base/message-of';
import type { BrowserSettings } from '../../../bridge/calls';
import { BidiError, type Method } from '../../protocol/bidi';
import type { Connection, Transport } from '../connection';
import { webKitPrograms } from '../install/webkit-programs';
import { platformName } from '../platform-name';
import { WebKit } from './browser';
import { COOKIE_COMMANDS } from './commands/cookies';
import { NETWORK_COMMANDS } from './commands/network';
import type { Commands } from './commands/table';
import { TAB_COMMANDS } from './commands/tabs';
import { USER_COMMANDS } from './commands/users';
import { startDisplay } from './processes/display';

const COMMANDS: Commands = {
  'session.subscribe': () => {},
  ...USER_COMMANDS,
  ...COOKIE_COMMANDS,
  ...TAB_COMMANDS,
  ...NETWORK_COMMANDS,
};

/** Presents the browser as one that speaks BiDi. */
function transportTo(browser: WebKit): Transport {
  async function answer({
    id,
    method,
    params,
  }: {
    id: number;
    method: Method;
    params: never;
  }): Promise<void> {
    try {
      const command = COMMANDS[method];
      if (!command) throw new BidiError('unknown command', `WebKit has no ${method}`);
      transport.onMessage({ type: 'success', id, result: (await command(params, browser)) ?? {} });
    } catch (error) {
      const code = error instanceof BidiError ? error.code : 'unknown error';
      transport.onMessage({ type: 'error', id, error: code, message: messageOf(error) });
    }
  }
  const transport: Transport = {
    send: (message) => void answer(message as never),
    onMessage: () => {},
    onClose: () => {},
  };
  browser.emit = (method, params) => transport.onMessage({ type: 'event', method, params });
  browser.onCrash = (...crash) => transport.onCrash?.(...crash);
  browser.onLost = () => transport.onClose('the browser ended');
  return transport;
}

export async function connectWebKit(path: string, settings: BrowserSettings): Promise<Connection> {
  const { scratch, headed } = settings;
  const programs = webKitPrograms({ path, headed });
  const display = programs.xvfb ? await startDisplay(programs.xvfb, scratch) : undefined;
  const browser = new WebKit({ programs, scratch, env: display?.env ?? {}, isShown: !display });
  async function close(): Promise<void> {
    await browser.end();
    await display?.end();
  }
  await browser.instanceFor({}).catch(async (error: unknown) => {
    await close();
    throw error;
  });
  return {
    transport: transportTo(browser),
    needsSession: false,
    traits: {
      name: 'WebKit',
      platform: platformName('webkit', process.platform),
      remote: false,
      takesFilePaths: false,
      hasBareWindows: true,
      hasOneFocus: !display,
      focusesOnlyUsedFrames: true,
      routesMouseFromTop: true,
      carriesNativeDrags: false,
      // It has no partitions, so there are none to look for.
      namesCookiePartitions: true,
      logsNoticesAsErrors: false,
      pausesSockets: false,
      tellsOfRequestsAtOnce: true,
      observesWorkers: false,
      leavesUnreadResponsesOpen: false,
      dropsCookiesOf: 'stubs',
      reachesPartsBy: 'address',
      wipesUsers: false,
      promptsForCredentials: false,
    },
    close,
  };
}
