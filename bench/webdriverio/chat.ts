import { $, browser, expect } from '@wdio/globals';
import { freshUser } from './fresh-user';

it('delivers each message', async () => {
  const users = [];
  for (const _ of ['alice', 'bob']) {
    users.push((await freshUser()).context);
    await browser.url(`/chat?room=${process.pid}`);
    await expect(browser).toHaveTitle('Online');
  }
  for (let number = 0; number < 50; number++) {
    await $('input').setValue(`Message ${number}`);
    await $('button=Send').click();
    // The receiver is the next to send.
    await browser.switchToWindow(users[number % 2]);
    await expect($(`#messages li:nth-child(${number + 1})`)).toHaveText(`Message ${number}`);
  }
});
