import { $, browser, expect } from '@wdio/globals';

it('clicks', async () => {
  await browser.url('/one');
  await $('button=Go').click();
  await expect($('h1')).toHaveText('Clicked');
});
