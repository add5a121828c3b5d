import { randomUUID } from 'node:crypto';
import { BidiError, type Protocol } from '../../../protocol/bidi';
import { fromHeaders } from '../../../protocol/headers';
import { toPreloadScript } from '../scripts/preload';
import { User } from '../user';
import { userOf, type Commands } from './table';

const PERMISSIONS = ['geolocation', 'clipboard-read', 'clipboard-write'];

export function setScale(user: User, scale: number | null | undefined): void {
  if (scale && !Number.isInteger(scale))
    throw new BidiError('invalid argument', 'its deviceScaleFactor must be a whole number');
  if (scale && scale !== 1) user.hostSettings.scale = scale;
}

export const USER_COMMANDS: Commands = {
  'browser.createUserContext'({ acceptInsecureCerts = false }, browser) {
    const userContext = randomUUID();
    browser.users.set(userContext, new User(browser, userContext, acceptInsecureCerts));
    return { userContext };
  },
  async 'browser.removeUserContext'({ userContext }, browser) {
    const { instance } = browser.user(userContext);
    browser.users.delete(userContext);
    await instance?.removeUser(userContext);
  },
  'browser.setDownloadBehavior'({ downloadBehavior, ...params }, browser) {
    const folder =
      downloadBehavior?.type === 'allowed' ? downloadBehavior.destinationFolder : undefined;
    userOf(browser, params).settings.downloads = folder;
  },
  'emulation.setLocaleOverride'({ locale, ...params }, browser) {
    userOf(browser, params).hostSettings.locale = Intl.getCanonicalLocales(locale ?? [])[0];
  },
  'emulation.setTimezoneOverride'({ timezone, ...params }, browser) {
    const timeZone = timezone ?? undefined;
    // WebKit would pass over a name that it does not know. This throws.
    new Intl.DateTimeFormat('en', { timeZone });
    userOf(browser, params).hostSettings.timezone = timeZone;
  },
  'emulation.setGeolocationOverride'(params, browser) {
    const { coordinates } = params as { coordinates: Protocol.Emulation.GeolocationCoordinates };
    userOf(browser, params).hostSettings.position = coordinates;
  },
  'emulation.setUserAgentOverride'({ userAgent, ...params }, browser) {
    userOf(browser, params).settings.userAgent = userAgent ?? undefined;
  },
  'emulation.setNetworkConditions': (params, browser) =>
    userOf(browser, params).setOffline(!!params.networkConditions),
  'network.setExtraHeaders'({ headers, ...params }, browser) {
    userOf(browser, params).headers = fromHeaders(headers as Protocol.Network.Header[]);
  },
  'specford:emulation.setMedia'({ userContext, features }, browser) {
    Object.assign(browser.user(userContext).media, {
      PrefersColorScheme: features['prefers-color-scheme'] === 'dark' ? 'Dark' : 'Light',
      PrefersReducedMotion:
        features['prefers-reduced-motion'] === 'reduce' ? 'Reduce' : 'NoPreference',
    });
  },
  'specford:permissions.grantEverywhere'({ userContext, name }, browser) {
    if (!PERMISSIONS.includes(name))
      throw new BidiError('invalid argument', `it can grant only ${PERMISSIONS.join(', ')}`);
    browser.user(userContext).settings.permissions.push(name);
  },
  async 'script.addPreloadScript'(params, browser) {
    const script = randomUUID();
    const user = params.userContexts && userOf(browser, params);
    (user ?? browser).scripts.set(script, toPreloadScript(params));
    await user?.apply();
    return { script };
  },
  async 'script.removePreloadScript'({ script }, { users }) {
    for (const user of users.values()) if (user.scripts.delete(script)) await user.apply();
  },
};
