import { assertShape, flag, isRecord, record, shape, text } from '../../base/shape';
import { resolveAddress } from '../../dsl/browser/address';
import type { Browser } from '../../dsl/browser/browser';
import type { Context } from '../../dsl/context';
import { subjectOf } from '../../dsl/calls/subject';
import type { Block } from './case';

interface Settings {
  userName?: string;
  password?: string;
  javascriptEnabled?: boolean;
  userAgent?: string;
}

/** What one call of `open` asks for. */
export interface Opening {
  uri: string;
  label: string;
  settings: Settings;
  block: Block;
  /** Holds the stack of the call. */
  origin: Error;
}

const SETTINGS = record({
  userName: text,
  password: text,
  javascriptEnabled: flag,
  userAgent: text,
});

export function toOpening(uri: unknown, args: unknown[]): Opening {
  assertShape(uri, text, "open's address");
  assertShape(
    args.at(-1),
    shape('a function', (block) => typeof block === 'function'),
    "open's last argument",
  );
  const given = args.find(isRecord)?.settings;
  // PhantomJS had more settings, such as loadImages, which change nothing that a test can rely on.
  const known = Object.entries(isRecord(given) ? given : {}).filter(
    ([name]) => name in (SETTINGS.keys ?? {}),
  );
  assertShape(Object.fromEntries(known), SETTINGS, 'settings');
  const message = args.find((argument) => typeof argument === 'string') as string | undefined;
  return {
    uri: uri as string,
    label: `@ ${message ?? String(uri)}`,
    settings: Object.fromEntries(known),
    block: args.at(-1) as Block,
    origin: new Error(),
  };
}

/** Opens the page in a tab of its own. As in PhantomJS, it has the cookies of the pages before it. */
export function openPage(
  { uri, settings }: Opening,
  base: string | undefined,
  user: Context,
): { user: Context; browser: Browser } {
  const url = resolveAddress(uri, base);
  const { userName, password = '', javascriptEnabled, userAgent } = settings;
  const hasSettings =
    userName !== undefined || javascriptEnabled === false || userAgent !== undefined;
  const owner = hasSettings
    ? user.newContext(uri, {
        userAgent,
        javaScript: javascriptEnabled,
        httpCredentials:
          userName === undefined
            ? undefined
            : { username: userName, password, origin: new URL(url).origin },
        state: user.saveState(),
      })
    : user;
  const browser = owner.browser.initialUrl === undefined ? owner.browser : owner.browser.newTab();
  browser.visit(url);
  const status = subjectOf(browser).tab.state.status;
  if (status !== undefined && status >= 400)
    throw new Error(`Could not open ${url}: the server answered ${status}.`);
  return { user: owner, browser };
}
