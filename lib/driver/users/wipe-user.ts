import type { Tab } from '../model/tab';
import { User } from '../model/user';
import { releaseUser } from './close-user';

/**
 * A renderer and the mapper each keep a little of every page, until the tab closes. Collecting garbage at each
 * wipe would free more, at 50 ms or more for each test.
 */
const MOST_USES = 50;

/** Why a user's tab cannot serve another, as far as the driver knows. The connector knows more. */
export function whyNotWipeable(user: User): string | undefined {
  const { browser, settings, tabs } = user;
  if (!settings.recycle) return 'config.recycle is false';
  if (!browser.traits.wipesUsers) return "only Chromium's headless shell can be wiped";
  if (settings.shake || settings.pagesFolder) return 'it was being shaken or audited';
  if (settings.httpCredentials) return 'it had the option httpCredentials';
  if (settings.offline) return 'it had the option offline';
  if (settings.javaScript === false) return 'its scripts were off';
  if (user.stuck) return 'its page had stopped responding';
  if (tabs.length !== 1 || tabs[0]?.closed) return 'it did not have just one tab';
  if (tabs[0]?.top.pending) return 'it was navigating';
  if (user.downloads.length > 0) return 'it had downloaded a file';
  if (user.earlierUses + 1 >= MOST_USES) return `its tab had served ${MOST_USES} users`;
  return user.unwipeable;
}

/** Gives a new user in the same tab, of whom neither the browser nor the driver knows anything. */
export async function wipeUser(user: User, abandoned: AbortSignal): Promise<User> {
  const { browser, userContext } = user;
  const { bidi } = browser;
  const context = (user.tabs[0] as Tab).top.id;
  const stopping = bidi.send('specford:wipe.begin', { userContext });
  await Promise.all([stopping, releaseUser(user)]);
  await bidi.send('browsingContext.navigate', { context, url: 'about:blank', wait: 'complete' });
  // Only now, since letting go of a button could submit a form.
  await bidi.send('input.releaseActions', { context });
  await Promise.all([
    user.bypassesCache &&
      bidi.send('network.setCacheBehavior', { cacheBehavior: 'default', contexts: [context] }),
    bidi.send('specford:wipe.finish', { userContext }),
  ]);
  abandoned.throwIfAborted();
  if (user.tabs.length > 1 || user.downloads.length > 0)
    throw new Error('it opened something as it left');

  const successor = new User(browser, userContext, user.earlierUses + 1);
  successor.settings = user.settings;
  browser.users.set(userContext, successor);
  browser.forget((frame) => frame.tab.user === user);
  browser.tabFor(context, successor);
  return successor;
}
