import type { User } from '../model/user';

export async function closeUser(user: User): Promise<void> {
  const { browser, userContext } = user;
  user.isClosed = true;
  for (const tab of user.tabs) user.lose(tab, 'its context was closed');
  user.onConsole = () => {};
  user.network.close();
  try {
    await browser.bidi.send('browser.removeUserContext', { userContext });
  } finally {
    browser.users.delete(userContext);
    browser.forget((frame) => frame.tab.user === user);
  }
}
