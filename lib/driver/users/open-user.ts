import { messageOf } from '../../base/message-of';
import type { UserSettings } from '../../bridge/calls';
import { BidiError } from '../protocol/bidi';
import type { Browser } from '../model/browser';
import { CallFailure } from '../call-failure';
import { toHeaders } from '../network/network';
import { restoreState } from '../storage/saved-state';
import { User } from '../model/user';

const DEFAULT_VIEWPORT = { width: 1280, height: 720 };

async function applySettings(user: User, settings: UserSettings): Promise<void> {
  const { bidi, traits } = user.browser;
  const userContexts: [string] = [user.userContext];
  const {
    viewport = DEFAULT_VIEWPORT,
    locale,
    timezone,
    userAgent,
    headers,
    javaScript,
  } = settings;
  const commands: Record<string, Promise<unknown> | false | '' | undefined> = {
    viewport: bidi.send('browsingContext.setViewport', { viewport, userContexts }),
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
  };
  user.network.credentials = settings.httpCredentials;
  user.lively = javaScript !== false;
  await Promise.all(
    Object.entries(commands).map(async ([option, command]) => {
      try {
        await command;
      } catch (error) {
        if (!(error instanceof BidiError)) throw error;
        throw new CallFailure(
          /^(unknown command|unsupported operation)$/.test(error.code)
            ? `${traits.name} does not support the option ${option}`
            : `${traits.name} refused the option ${option} (${messageOf(error)})`,
        );
      }
    }),
  );
}

/** A new user with one blank tab. */
export async function openUser(browser: Browser, settings: UserSettings): Promise<User> {
  const user = await User.create(browser, settings.ignoreHttpsErrors);
  try {
    await applySettings(user, settings);
    await user.openTab();
    if (settings.state) await restoreState(user, settings.state);
    return user;
  } catch (error) {
    user.close().catch(() => {});
    throw error;
  }
}
