import { expect, test } from '@playwright/test';

for (let number = 1; number <= Number(process.env.BENCH_TESTS); number++) {
  test(`manages todos ${number}`, async ({ page }) => {
    const items = page.locator('#todo-list li:not(.hidden)');
    await page.goto(`/${process.env.BENCH_APP}/`);
    for (let item = 1; item <= 5; item++) {
      await page.locator('#new-todo').fill(`Item ${item}`);
      await page.locator('#new-todo').press('Enter');
      await expect(items).toHaveCount(item);
    }
    await page.locator('#todo-list .toggle').nth(0).click();
    await expect(page.locator('#todo-count')).toHaveText('4 items left');
    await page.locator('#todo-list .toggle').nth(2).click();
    await expect(page.locator('#todo-count')).toHaveText('3 items left');
    await page.getByRole('link', { name: 'Active' }).click();
    await expect(items).toHaveCount(3);
    await page.getByRole('link', { name: 'Completed' }).click();
    await expect(items).toHaveCount(2);
    await page.getByRole('link', { name: 'All', exact: true }).click();
    await expect(items).toHaveCount(5);
    await page.locator('#clear-completed').click();
    await expect(items).toHaveCount(3);
  });
}
