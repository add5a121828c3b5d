import type { RunningBrowser } from '../model/browser';
import type { User } from '../model/user';
import { keepResponses } from '../network/bodies';
import { StaticCache } from '../network/static-cache';
import { forOption } from './emulate';

const caches = new WeakMap<RunningBrowser, StaticCache>();

/** Has a user fill and use its browser's cache of static files. */
export async function shareCache(user: User): Promise<void> {
  const { browser, network, userContext } = user;
  network.cache = caches.get(browser) ?? new StaticCache(browser.bidi);
  caches.set(browser, network.cache);
  // First in the list, since a wait for a response takes its own off the end.
  const keeping = keepResponses(browser.bidi, userContext).then((stop) =>
    user.responseKeepers.unshift(stop),
  );
  await forOption(user, 'cache', Promise.all([keeping, network.intercept('beforeRequestSent')]));
}
