import type { BrowserSettings } from '../../bridge/calls';
import { CallFailure } from '../call-failure';
import { connectChromium } from './chromium/chromium';
import type { Connection } from './connection';
import { findBrowser } from './install/find-browser';

export async function connect(settings: BrowserSettings): Promise<Connection> {
  if (settings.webdriver)
    return (await import('./endpoint/webdriver.js')).connectWebDriver(settings.webdriver, settings);
  const path = findBrowser(settings);
  if (!path)
    throw new CallFailure('no browser is installed', { details: ['Run `specford install`.'] });
  if (settings.name === 'chromium') return connectChromium(path, settings);
  const { connectFirefox } = await import('./firefox/firefox.js');
  return connectFirefox(path, settings);
}
