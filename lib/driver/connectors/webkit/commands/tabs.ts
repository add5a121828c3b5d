import { BidiError } from '../../../protocol/bidi';
import type { Size } from '../host/messages';
import { callFunction, disown, evaluate } from '../scripts/scripts';
import type { Tab } from '../tabs/tab';
import { userOf, type Commands } from './table';
import { setScale } from './users';

const RESIZE_PATIENCE = 5000;

const contextOf = ({ target }: { target: object }): string =>
  (target as { context: string }).context;

/** Settles once a navigation that the host has asked for has been announced, or has stayed within its page. */
async function announced(tab: Tab): Promise<void> {
  await tab.caughtUp(true);
  const { top } = tab.frames;
  if (top.navigation) return;
  const realm = await top.realm(true).catch(() => undefined);
  const address = await realm?.evaluate('location.href').catch(() => undefined);
  if (realm && address) top.noteAddress(realm, String(address.result.value));
}

/** The page hears of its new size some time after the window has it. */
async function resize({ host, view, frames }: Tab, size: Size): Promise<void> {
  const hasSize = async (): Promise<boolean> => {
    const { result } = await (
      await frames.top.realm(true)
    ).evaluate('`${innerWidth} ${innerHeight}`');
    return result.value === `${size.width} ${size.height}`;
  };
  // Asking also lays the page out, before which it would get no `resize` event.
  if (await hasSize()) return;
  await host.send('resize', { tab: view, size });
  for (const end = Date.now() + RESIZE_PATIENCE; Date.now() < end;) if (await hasSize()) return;
  throw new BidiError('unknown error', 'its page kept another size');
}

export const TAB_COMMANDS: Commands = {
  async 'browsingContext.create'({ userContext }, browser) {
    const user = browser.user(userContext);
    if (!user.instance) {
      user.instance = await browser.instanceFor(user.hostSettings);
      await user.apply();
    }
    return { context: (await user.instance.openTab(user.id)).id };
  },
  'browsingContext.close'({ context }, browser) {
    const { host, view } = browser.frame(context).tab;
    return host.send('closeTab', { tab: view });
  },
  'browsingContext.activate'({ context }, browser) {
    const { host, view } = browser.frame(context).tab;
    return host.send('activate', { tab: view });
  },
  async 'browsingContext.setViewport'(
    { context, userContexts, viewport, devicePixelRatio },
    browser,
  ) {
    if (!viewport) return;
    if (context) {
      return resize(browser.frame(context).tab, viewport);
    }
    const user = userOf(browser, { userContexts });
    user.settings.viewport = viewport;
    setScale(user, devicePixelRatio);
  },
  async 'browsingContext.navigate'({ context, url }, browser) {
    const { tab } = browser.frame(context);
    if (!/^(https?|file|data|blob|about):/i.test(url) || !URL.canParse(url))
      throw new BidiError('invalid argument', 'WebKit cannot show such an address');
    await tab.frames.top.headingFor(new URL(url), async () => {
      await tab.host.send('navigate', { tab: tab.view, url });
      await announced(tab);
    });
  },
  async 'browsingContext.reload'({ context }, browser) {
    const { tab } = browser.frame(context);
    await tab.host.send('reload', { tab: tab.view });
    await announced(tab);
  },
  async 'browsingContext.traverseHistory'({ context, delta }, browser) {
    const { tab } = browser.frame(context);
    if (!(await tab.host.send('traverse', { tab: tab.view, delta })))
      throw new BidiError('no such history entry', 'there is no such page');
    await announced(tab);
  },
  async 'browsingContext.captureScreenshot'({ context, origin, format, clip }, browser) {
    const { host, view } = browser.frame(context).tab;
    const data = await host.send('picture', {
      tab: view,
      isOfDocument: origin === 'document',
      type: format?.type === 'image/jpeg' ? 'jpeg' : 'png',
      clip: clip?.type === 'box' ? clip : undefined,
    });
    return { data };
  },
  async 'browsingContext.handleUserPrompt'({ context, accept = true, userText }, browser) {
    const { tab } = browser.frame(context);
    const { dialog } = tab;
    if (!dialog) return tab.answerLeaveGuard(accept);
    tab.dialog = undefined;
    tab.emit('browsingContext.userPromptClosed', { context, type: dialog.type, accepted: accept });
    await tab.host
      .send('answerDialog', { tab: tab.view, accepts: accept, text: userText })
      .finally(() => dialog.close());
  },
  async 'input.performActions'({ context, actions }, browser) {
    const { tab } = browser.frame(context);
    await browser.user(tab.user.id).instance?.input.perform(tab, actions);
    await tab.caughtUp();
  },
  // The driver sends this to keep two clicks apart, which they always are here.
  'input.releaseActions': () => {},
  'script.callFunction': (params, browser) =>
    callFunction(browser.frame(contextOf(params)), params),
  'script.evaluate': (params, browser) => evaluate(browser.frame(contextOf(params)), params),
  'script.disown': (params, browser) => disown(browser.frame(contextOf(params)), params),
};
