import { expect, test } from '@playwright/test';

test('saves each field', async ({ page }) => {
  await page.goto('/form');
  for (let row = 0; row < 200; row++) {
    await page.getByLabel(`Field ${row}`, { exact: true }).fill(`Value ${row}`);
    await page.getByRole('button', { name: `Save ${row}`, exact: true }).click();
    await expect(page.locator(`#saved-${row}`)).toHaveText(`Value ${row}`);
  }
});
