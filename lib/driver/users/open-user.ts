import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import type { Shake, UserSettings } from '../../bridge/calls';
import type { RunningBrowser } from '../model/browser';
import { User } from '../model/user';
import { Shaking } from '../network/shaking';
import { restoreState } from '../storage/saved-state';
import { openTab } from '../tabs/open-tab';
import { closeUser } from './close-user';
import { applySettings } from './emulate';
import { keepPages } from './kept-pages';
import { goOffline } from './offline';

const SLOWDOWN = 4;

async function createUser(browser: RunningBrowser, acceptInsecureCerts = false): Promise<User> {
  const { bidi } = browser;
  const { userContext } = await bidi.send(
    'browser.createUserContext',
    acceptInsecureCerts ? { acceptInsecureCerts } : {},
  );
  const user = new User(browser, userContext);
  browser.users.set(userContext, user);
  // A new user context has nowhere to save to until it is told.
  const { local, session } = browser.connection;
  if (session?.downloads) {
    session.downloads.allowFor(userContext);
    return user;
  }
  const downloadBehavior = !local
    ? ({ type: 'denied' } as const)
    : ({
        type: 'allowed',
        destinationFolder: mkdtempSync(join(local.scratch, 'd')),
      } as const);
  bidi.tell('browser.setDownloadBehavior', { downloadBehavior, userContexts: [userContext] });
  return user;
}

async function shakeUp(user: User, shake: Shake): Promise<void> {
  user.network.shaking = new Shaking(shake, (name, delay) => user.onDelay(name, delay));
  const { userContext, browser } = user;
  // Where the processor cannot be slowed, the delays have to do.
  if (shake.slowsProcessor)
    browser.bidi.tell('specford:emulation.slowProcessor', { userContext, rate: SLOWDOWN });
  await user.network.intercept('beforeRequestSent');
}

/** A new user with one blank tab. */
export async function openUser(browser: RunningBrowser, settings: UserSettings): Promise<User> {
  const user = await createUser(browser, settings.ignoreHttpsErrors);
  try {
    await applySettings(user, settings);
    if (settings.shake) await shakeUp(user, settings.shake);
    if (settings.pagesFolder) await keepPages(user, settings.pagesFolder);
    await openTab(user);
    if (settings.state) await restoreState(user, settings.state);
    if (settings.offline) await goOffline(user);
    return user;
  } catch (error) {
    closeUser(user).catch(() => {});
    throw error;
  }
}
