import { $, browser, expect } from '@wdio/globals';

it('saves each field', async () => {
  await browser.url('/form');
  for (let row = 0; row < 200; row++) {
    await $(`//label[normalize-space()="Field ${row}"]/input`).setValue(`Value ${row}`);
    await $(`button=Save ${row}`).click();
    await expect($(`#saved-${row}`)).toHaveText(`Value ${row}`);
  }
});
