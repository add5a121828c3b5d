import { existsSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { cacheDirectory } from '../../../base/files/cache-directory';
import type { Workspace } from '../../../base/workspace';

/** A headless shell for Linux x64 that comes inside an npm package. */
export const NPM_SHELL = {
  name: '@sparticuz/chromium',
  version: '147.0.0',
  integrity:
    'sha512-4ZKeAQQa8up2mt675qSitztLdbQrlf8BKdC5naeap+5Mv1OV1OlJdPoU+EJC/p5sQUJUQmN4r+q5+EhaaOUHpQ==',
};

/** The Chrome for Testing build for every other case. */
export const CHROME_FOR_TESTING = '147.0.7727.57';

export const comesFromNpm = (headed: boolean): boolean =>
  !headed && process.platform === 'linux' && process.arch === 'x64';

export function pinnedBrowserDirectory(headed: boolean, workspace: Workspace): string {
  const name = comesFromNpm(headed)
    ? `headless-shell-${NPM_SHELL.version}`
    : `${headed ? 'chrome' : 'chrome-headless-shell'}-${CHROME_FOR_TESTING}`;
  return join(cacheDirectory(workspace), 'browsers', name);
}

/** The executable's path inside its folder. */
export function pinnedExecutable(headed: boolean): string {
  if (comesFromNpm(headed)) return 'chromium';
  if (headed && process.platform === 'darwin') {
    return 'Google Chrome for Testing.app/Contents/MacOS/Google Chrome for Testing';
  }
  return `${headed ? 'chrome' : 'chrome-headless-shell'}${process.platform === 'win32' ? '.exe' : ''}`;
}

export const pinnedBrowserPath = (headed: boolean, workspace: Workspace): string =>
  join(pinnedBrowserDirectory(headed, workspace), pinnedExecutable(headed));

/** The shell from npm brings the libraries and fonts that a bare machine lacks. */
export function environmentFor(executable: string): NodeJS.ProcessEnv {
  const folder = dirname(executable);
  if (!existsSync(join(folder, 'specford-fonts.conf'))) return {};
  return {
    FONTCONFIG_FILE: join(folder, 'specford-fonts.conf'),
    LD_LIBRARY_PATH: [join(folder, 'lib'), process.env.LD_LIBRARY_PATH]
      .filter(Boolean)
      .join(delimiter),
  };
}
