import { messageOf } from '../../base/message-of';
import type { UserSettings } from '../../bridge/calls';
import { CallFailure } from '../call-failure';
import { DEFAULT_VIEWPORT } from '../default-viewport';
import type { Tab } from '../model/tab';
import type { User } from '../model/user';
import { BidiError } from '../protocol/bidi';
import { toHeaders } from '../protocol/headers';
import type { Deadline } from '../waiting/deadline';
import { waitForNavigation } from '../waiting/wait-for-navigation';
import { attempt, until } from '../waiting/until';

/** Turns the browser's refusal into one that names the option. */
export async function forOption(
  { browser }: User,
  option: string,
  command: unknown,
): Promise<void> {
  try {
    await command;
  } catch (error) {
    if (!(error instanceof BidiError)) throw error;
    throw new CallFailure(
      error.isUnsupported
        ? `${browser.traits.name} does not support the option ${option}`
        : `${browser.traits.name} refused the option ${option} (${messageOf(error)})`,
    );
  }
}

async function grant(user: User, name: string): Promise<void> {
  const { userContext, browser } = user;
  try {
    await browser.bidi.send('specford:permissions.grantEverywhere', { userContext, name });
  } catch (error) {
    if (!(error instanceof BidiError && error.isUnsupported)) throw error;
    // Tried on an origin that cannot exist, so that a wrong name is refused now.
    await browser.bidi.send('permissions.setPermission', {
      descriptor: { name },
      state: 'granted',
      origin: 'https://specford.invalid',
      userContext,
    });
    user.permissions.push(name);
  }
}

/** Makes a user's browser what the options ask for, before it has a page. */
export async function applySettings(user: User, settings: UserSettings): Promise<void> {
  const { bidi } = user.browser;
  const { userContext } = user;
  const userContexts: [string] = [userContext];
  const { viewport = DEFAULT_VIEWPORT, locale, timezone, userAgent, headers } = settings;
  const { geolocation, colorScheme, reducedMotion, deviceScaleFactor, javaScript } = settings;
  const permissions = settings.permissions ?? (geolocation ? ['geolocation'] : []);
  const reducesMotion = reducedMotion === true || reducedMotion === 'reduce';
  const features = {
    'prefers-color-scheme': colorScheme,
    'prefers-reduced-motion': reducesMotion ? 'reduce' : 'no-preference',
  };
  const setsMedia =
    (colorScheme ?? reducedMotion) !== undefined &&
    bidi.send('specford:emulation.setMedia', { userContext, features });
  // A browser that cannot be told still has these by default.
  if (setsMedia) setsMedia.catch(() => {});
  const commands: Record<string, unknown> = {
    device: settings.isMobile && bidi.send('specford:emulation.setMobile', { userContext }),
    viewport: bidi.send('browsingContext.setViewport', {
      viewport,
      devicePixelRatio: deviceScaleFactor,
      userContexts,
    }),
    locale: locale && bidi.send('emulation.setLocaleOverride', { locale, userContexts }),
    timezone: timezone && bidi.send('emulation.setTimezoneOverride', { timezone, userContexts }),
    userAgent:
      userAgent && bidi.send('emulation.setUserAgentOverride', { userAgent, userContexts }),
    headers:
      headers &&
      bidi.send('network.setExtraHeaders', { headers: toHeaders(headers), userContexts }),
    javaScript:
      javaScript === false &&
      bidi.send('emulation.setScriptingEnabled', { enabled: false, userContexts }),
    httpCredentials: settings.httpCredentials && user.network.intercept('authRequired'),
    geolocation:
      geolocation &&
      bidi.send('emulation.setGeolocationOverride', { coordinates: geolocation, userContexts }),
    colorScheme: colorScheme === 'dark' && setsMedia,
    reducedMotion: reducesMotion && setsMedia,
    touch:
      settings.touch &&
      bidi.send('emulation.setTouchOverride', { maxTouchPoints: 5, userContexts }),
    ...Object.fromEntries(permissions.map((name) => [`permissions: "${name}"`, grant(user, name)])),
  };
  user.network.credentials.given = settings.httpCredentials;
  user.settings = settings;
  user.runsScripts = javaScript !== false;
  await Promise.all(
    Object.entries(commands).map(([option, command]) => forOption(user, option, command)),
  );
  await user.network.credentials.offer(userContext);
}

/** Returns once the page has its new size, and has been told. */
export async function resize(
  tab: Tab,
  deadline: Deadline,
  viewport: { width: number; height: number },
): Promise<void> {
  tab.user.unwipeable = 'it had been resized';
  await waitForNavigation(tab.top, deadline);
  const command = tab.bidi.send('browsingContext.setViewport', { context: tab.top.id, viewport });
  await forOption(tab.user, 'viewport', command);
  await until(tab, deadline, () => attempt(tab.top, deadline, 'draw', {}));
}
