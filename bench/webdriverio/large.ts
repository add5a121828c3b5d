import { $, browser, expect } from '@wdio/globals';

const elements = Number(process.env.BENCH_ELEMENTS);

it('finds by text, label and role', async () => {
  await browser.url(`/large?elements=${elements}`);
  for (let step = 1; step <= 10; step++) {
    const row = (step * elements) / 100 - 1;
    await expect($(`span=Item ${row}`)).toBeDisplayed();
    await expect($(`//label[normalize-space()="Amount ${row}"]/input`)).toHaveValue(`${row}`);
    await expect($(`button=Order ${row}`)).toBeEnabled();
  }
});
