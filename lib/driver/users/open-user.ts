import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../../base/message-of';
import type { UserSettings } from '../../bridge/calls';
import { CallFailure } from '../call-failure';
import type { RunningBrowser } from '../model/browser';
import { User } from '../model/user';
import { BidiError } from '../protocol/bidi';
import { toHeaders } from '../protocol/headers';
import { restoreState } from '../storage/saved-state';
import { openTab } from '../tabs/open-tab';
import { closeUser } from './close-user';

const DEFAULT_VIEWPORT = { width: 1280, height: 720 };

async function createUser(browser: RunningBrowser, acceptInsecureCerts = false): Promise<User> {
  const { bidi } = browser;
  const { userContext } = await bidi.send(
    'browser.createUserContext',
    acceptInsecureCerts ? { acceptInsecureCerts } : {},
  );
  const user = new User(browser, userContext);
  browser.users.set(userContext, user);
  // A new user context has nowhere to save to until it is told.
  const downloadBehavior = browser.traits.remote
    ? ({ type: 'denied' } as const)
    : ({
        type: 'allowed',
        destinationFolder: mkdtempSync(join(browser.settings.scratch, 'd')),
      } as const);
  bidi.tell('browser.setDownloadBehavior', { downloadBehavior, userContexts: [userContext] });
  return user;
}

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
  user.runsScripts = javaScript !== false;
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
export async function openUser(browser: RunningBrowser, settings: UserSettings): Promise<User> {
  const user = await createUser(browser, settings.ignoreHttpsErrors);
  try {
    await applySettings(user, settings);
    await openTab(user);
    if (settings.state) await restoreState(user, settings.state);
    return user;
  } catch (error) {
    closeUser(user).catch(() => {});
    throw error;
  }
}
