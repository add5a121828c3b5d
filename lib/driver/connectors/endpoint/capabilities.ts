import { isRecord } from '../../../base/shape';
import type { BrowserSettings } from '../../../bridge/calls';
import { CallFailure } from '../../call-failure';
import { CHROMIUM_FLAGS, HEADLESS_FLAGS, sandboxFlags } from '../chromium/flags';
import { CHROMIUM_PREFERENCES } from '../chromium/preferences';
import { SESSION_CAPABILITIES } from '../connection';
import { FIREFOX_PREFERENCES } from '../firefox/preferences';
import type { Capabilities } from './vendors';

/** The user's capabilities, with what Specford needs of the browser. */
export function capabilitiesFor(
  given: Capabilities,
  { name, headed, path, sandbox }: BrowserSettings,
): Capabilities {
  if (name === 'webkit')
    throw new CallFailure(
      'WebKit runs only on this machine, since no endpoint offers BiDi for it',
      { details: ['Leave out --webdriver, or choose another browser.'] },
    );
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
  const prefs = { ...(isFirefox ? FIREFOX_PREFERENCES : CHROMIUM_PREFERENCES), ...own.prefs };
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
