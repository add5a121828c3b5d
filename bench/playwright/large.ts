import { expect, test } from '@playwright/test';

const elements = Number(process.env.BENCH_ELEMENTS);

test('finds by text, label and role', async ({ page }) => {
  await page.goto(`/large?elements=${elements}`);
  for (let step = 1; step <= 10; step++) {
    const row = (step * elements) / 100 - 1;
    await expect(page.getByText(`Item ${row}`, { exact: true })).toBeVisible();
    await expect(page.getByLabel(`Amount ${row}`, { exact: true })).toHaveValue(`${row}`);
    await expect(page.getByRole('button', { name: `Order ${row}`, exact: true })).toBeEnabled();
  }
});
