import { $, $$, browser, expect } from '@wdio/globals';
import { freshUser } from './fresh-user';

for (let number = 1; number <= Number(process.env.BENCH_TESTS); number++) {
  it(`manages todos ${number}`, async () => {
    const home = await browser.getWindowHandle();
    const { userContext } = await freshUser();
    await browser.url(`/${process.env.BENCH_APP}/`);
    for (let item = 1; item <= 5; item++) {
      await $('#new-todo').setValue(`Item ${item}`);
      await browser.keys('Enter');
      await expect($$('#todo-list li:not(.hidden)')).toBeElementsArrayOfSize(item);
    }
    await $$('#todo-list .toggle')[0].click();
    await expect($('#todo-count')).toHaveText('4 items left');
    await $$('#todo-list .toggle')[2].click();
    await expect($('#todo-count')).toHaveText('3 items left');
    await $('=Active').click();
    await expect($$('#todo-list li:not(.hidden)')).toBeElementsArrayOfSize(3);
    await $('=Completed').click();
    await expect($$('#todo-list li:not(.hidden)')).toBeElementsArrayOfSize(2);
    await $('=All').click();
    await expect($$('#todo-list li:not(.hidden)')).toBeElementsArrayOfSize(5);
    await $('#clear-completed').click();
    await expect($$('#todo-list li:not(.hidden)')).toBeElementsArrayOfSize(3);
    await browser.switchToWindow(home);
    await browser.browserRemoveUserContext({ userContext });
  });
}
