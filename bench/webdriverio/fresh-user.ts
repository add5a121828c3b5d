import { browser } from '@wdio/globals';

/** The same isolation as the others have, and cheaper than a new session for each test. */
export async function freshUser() {
  const { userContext } = await browser.browserCreateUserContext({});
  const { context } = await browser.browsingContextCreate({ type: 'tab', userContext });
  await browser.switchToWindow(context);
  await browser.setViewport({ width: 1280, height: 720 });
  return { userContext, context };
}
