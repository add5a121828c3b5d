import { expect, test } from '@playwright/test';

test('delivers each message', async ({ browser }) => {
  const users = [await browser.newPage(), await browser.newPage()];
  for (const page of users) {
    await page.goto(`/chat?room=${process.pid}`);
    await expect(page).toHaveTitle('Online');
  }
  for (let number = 0; number < 50; number++) {
    const [sender, receiver] = number % 2 ? users.toReversed() : users;
    await sender.getByLabel('Message').fill(`Message ${number}`);
    await sender.getByRole('button', { name: 'Send' }).click();
    await expect(receiver.locator('#messages li').last()).toHaveText(`Message ${number}`);
  }
});
