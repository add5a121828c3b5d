import type { User } from '../model/user';

/** Ends all that the driver does for a user. Settles once its next pages would get no script of ours. */
export async function releaseUser(user: User): Promise<void> {
  user.isClosed = true;
  for (const tab of user.tabs) user.lose(tab, 'its context was closed');
  user.onConsole = () => {};
  user.network.close();
  for (const stopKeeping of user.responseKeepers.splice(0)) stopKeeping();
  const scripts = [...user.preloadScripts.values()];
  user.preloadScripts.clear();
  await Promise.all(
    scripts.map((script) => user.browser.bidi.send('script.removePreloadScript', { script })),
  );
}

export async function closeUser(user: User): Promise<void> {
  const { browser, userContext } = user;
  releaseUser(user).catch(() => {});
  try {
    await browser.bidi.send('browser.removeUserContext', { userContext });
  } finally {
    browser.users.delete(userContext);
    browser.forget((frame) => frame.tab.user === user);
  }
}
