import type { User } from '../model/user';

export async function closeUser(user: User): Promise<void> {
  const { browser, userContext } = user;
  user.isClosed = true;
  for (const tab of user.tabs) user.lose(tab, 'its context was closed');
  user.onConsole = () => {};
  user.network.close();
  for (const stopKeeping of user.responseKeepers.splice(0)) stopKeeping();
  for (const script of user.preloadScripts.values())
    browser.bidi.tell('script.removePreloadScript', { script });
  try {
    await browser.bidi.send('browser.removeUserContext', { userContext });
  } finally {
    browser.users.delete(userContext);
    browser.forget((frame) => frame.tab.user === user);
  }
}
