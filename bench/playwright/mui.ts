import { expect, test } from '@playwright/test';

for (let number = 1; number <= Number(process.env.BENCH_TESTS); number++) {
  test(`takes an order ${number}`, async ({ page }) => {
    const rows = page.locator('tbody tr');
    await page.goto('/orders');
    await page.getByRole('button', { name: 'Add' }).click();
    await page.getByLabel('Customer').fill('Acme');
    await page.getByLabel('Note').fill('Leave it at the door');
    await page.getByRole('combobox', { name: 'Size' }).click();
    await page.getByRole('option', { name: 'Large' }).click();
    await page.getByLabel('Urgent').check();
    await page.getByRole('button', { name: 'Save' }).click();
    await expect(page.getByText('Order saved')).toBeVisible();
    await expect(rows).toHaveCount(6);
    await page.getByRole('tab', { name: 'Pressing' }).click();
    await expect(rows).toHaveCount(1);
    await expect(rows).toContainText('Large');
    await page.getByRole('button', { name: 'Remove' }).click();
    await expect(rows).toHaveCount(0);
  });
}
