import { expect, test } from '@playwright/test';

test('clicks', async ({ page }) => {
  await page.goto('/one');
  await page.getByRole('button', { name: 'Go' }).click();
  await expect(page.locator('h1')).toHaveText('Clicked');
});
