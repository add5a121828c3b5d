import { randomUUID } from 'node:crypto';
import { abort, dataOf, letPass, stub } from '../tabs/answers';
import { userOf, type Commands } from './table';

export const NETWORK_COMMANDS: Commands = {
  async 'network.addIntercept'({ phases: [phase] }, browser) {
    if (phase === 'beforeRequestSent') {
      browser.isPausing = true;
      await Promise.all(browser.tabs.map((tab) => tab.configure()));
    }
    return { intercept: phase };
  },
  'network.removeIntercept'({ intercept }, browser) {
    if (intercept === 'beforeRequestSent') browser.isPausing = false;
  },
  'network.continueRequest': ({ request, url }, browser) => letPass(browser.exchange(request), url),
  'network.failRequest': ({ request }, browser) => abort(browser.exchange(request)),
  'network.provideResponse': (params, browser) => stub(browser.exchange(params.request), params),
  async 'specford:network.offerCredentials'({ userContext, credentials }, browser) {
    const user = browser.user(userContext);
    user.settings.credentials = credentials;
    await user.apply();
  },
  async 'network.setCacheBehavior'({ cacheBehavior, contexts = [] }, browser) {
    for (const { tab } of contexts.map((context) => browser.frame(context))) {
      tab.bypassesCache = cacheBehavior === 'bypass';
      await tab.configure();
    }
  },
  async 'network.addDataCollector'({ userContexts }, browser) {
    const user = userOf(browser, { userContexts });
    const collector = randomUUID();
    user.collectors.add(collector);
    await Promise.all(user.tabs.map((tab) => tab.configure()));
    return { collector };
  },
  'network.removeDataCollector'({ collector }, { users }) {
    for (const { collectors, bodies } of users.values())
      if (collectors.delete(collector) && collectors.size === 0) bodies.clear();
  },
  'network.getData': ({ request, dataType }, browser) =>
    dataOf(browser.exchange(request), dataType),
};
