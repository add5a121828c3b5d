import { resolve } from 'node:path';
import { UsageError } from '../../../base/usage-error';
import type { BrowserSettings } from '../../../bridge/calls';
import { isExecutable, onPath } from './programs';

export interface WebKitPrograms {
  driver: string;
  gjs: string;
  /** Unset where the windows go on the person's own display. */
  xvfb?: string;
}

const BINDINGS = 'gir1.2-webkit2-4.1';

export const missingPackages = (packages: string[]): string =>
  `WebKit needs the ${packages.length > 1 ? 'packages' : 'package'} ${packages.join(', ')}. On Debian or Ubuntu, run:\n` +
  `  sudo apt-get install ${packages.join(' ')}`;

/** Only GJS knows whether it has these, so they are found to be missing when it starts. */
export const adviceForHost = (output: string): string | undefined =>
  /Typelib file for namespace/.test(output) ? missingPackages([BINDINGS]) : undefined;

/** Finds what WebKit runs on, or says how to get it. `path` is the driver's. */
export function webKitPrograms(
  { path, headed }: Pick<BrowserSettings, 'path' | 'headed'>,
  env = process.env,
  platform: string = process.platform,
): WebKitPrograms {
  if (platform !== 'linux') {
    throw new UsageError(
      'WebKit runs only on Linux, since it is WebKitGTK and not Safari.\n' +
        'Run the tests in a Debian container, as "WebKit" in docs/browsers.md shows.',
    );
  }
  if (headed && !env.DISPLAY)
    throw new UsageError('There is no display for WebKit. Leave out --headed, or use xvfb-run.');
  const find = (command: string): string | undefined =>
    onPath(command, platform, env)
      .map((place) => resolve(place))
      .find(isExecutable);
  const [driver, gjs] = [path ?? find('WebKitWebDriver'), find('gjs')];
  const xvfb = headed ? undefined : find('Xvfb');
  const missing = [
    driver ? [] : 'webkit2gtk-driver',
    gjs ? [] : ['gjs', BINDINGS],
    xvfb || env.DISPLAY ? [] : 'xvfb',
  ].flat();
  if (!driver || !gjs || missing.length > 0) throw new UsageError(missingPackages(missing));
  return { driver, gjs, xvfb };
}
