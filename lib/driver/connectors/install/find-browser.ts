import { realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { posix, resolve, win32 } from 'node:path';
import { variableIn } from '../../../base/system/environment';
import { UsageError } from '../../../base/usage-error';
import { currentWorkspace } from '../../../base/workspace';
import type { BrowserSettings } from '../../../bridge/calls';
import { pinnedBrowserPath } from './pinned-browser';
import { isExecutable, onPath } from './programs';
import { snapOf } from './snap';
import { webKitPrograms } from './webkit-programs';

interface Product {
  commands: string[];
  /** Places off the PATH. */
  linux?: string[];
  macOS?: string;
  windows?: string;
}

const HEADLESS_SHELL: Product = {
  commands: ['chromium-headless-shell', 'chrome-headless-shell', 'headless_shell'],
};
const CHROMIUMS: Product[] = [
  {
    commands: ['chromium', 'chromium-browser'],
    macOS: 'Chromium.app/Contents/MacOS/Chromium',
    windows: 'Chromium/Application/chrome.exe',
  },
  {
    commands: ['google-chrome', 'google-chrome-stable', 'chrome'],
    linux: ['/opt/google/chrome/chrome'],
    macOS: 'Google Chrome.app/Contents/MacOS/Google Chrome',
    windows: 'Google/Chrome/Application/chrome.exe',
  },
  {
    commands: ['microsoft-edge', 'microsoft-edge-stable', 'msedge'],
    linux: ['/opt/microsoft/msedge/msedge'],
    macOS: 'Microsoft Edge.app/Contents/MacOS/Microsoft Edge',
    windows: 'Microsoft/Edge/Application/msedge.exe',
  },
];
const FIREFOX: Product = {
  commands: ['firefox', 'firefox-esr'],
  macOS: 'Firefox.app/Contents/MacOS/firefox',
  windows: 'Mozilla Firefox/firefox.exe',
};

type Wanted = Pick<BrowserSettings, 'name' | 'path' | 'headed'>;

/** Where an installed browser may be, best first. */
export function installedPlaces(
  { name, headed }: Wanted,
  platform: string = process.platform,
  env = process.env,
): string[] {
  // A fresh context costs a third as much in the shell, but it cannot show a window.
  const products =
    name === 'firefox' ? [FIREFOX] : [...(headed ? [] : [HEADLESS_SHELL]), ...CHROMIUMS];
  return products.flatMap(({ commands, linux = [], macOS, windows }) => {
    const places = commands.flatMap((command) => onPath(command, platform, env));
    if (platform === 'linux') places.push(...linux);
    if (platform === 'darwin' && macOS) {
      places.push(posix.join('/Applications', macOS), posix.join(homedir(), 'Applications', macOS));
    }
    if (platform === 'win32' && windows) {
      const roots = ['ProgramFiles', 'ProgramW6432', 'ProgramFiles(x86)', 'LocalAppData'].map(
        (name) => variableIn(env, name, platform),
      );
      places.push(...roots.flatMap((root) => (root ? [win32.join(root, windows)] : [])));
    }
    return places;
  });
}

/** The browsers to try, best first. With none, one has to be fetched. */
export function findBrowsers(wanted: Wanted, workspace = currentWorkspace()): string[] {
  const { cwd, env } = workspace;
  if (wanted.path) {
    const named = [wanted.path, ...onPath(wanted.path, process.platform, env)];
    const found = named.map((path) => resolve(cwd, path)).find(isExecutable);
    if (found && wanted.name === 'webkit') webKitPrograms({ ...wanted, path: found }, env);
    if (found) return [found];
    throw new UsageError(
      `There is no browser to run at ${wanted.path}.\n` +
        'Correct --browser-path or SPECFORD_BROWSER_PATH, or leave it out to let Specford find one.',
    );
  }
  if (wanted.name === 'webkit') return [webKitPrograms(wanted, env).driver];
  const fetched = wanted.name === 'chromium' ? [pinnedBrowserPath(wanted.headed, workspace)] : [];
  const found = [...installedPlaces(wanted, process.platform, env), ...fetched]
    .map((path) => resolve(cwd, path))
    .filter(isExecutable);
  if (found.length === 0 && wanted.name === 'firefox')
    throw new UsageError('Firefox is not installed. Install it, or name it with --browser-path.');
  // One browser is often on the PATH twice. A snap's commands are all one program, which goes by its name.
  const programs = found.map((path) => `${realpathSync(path)} ${snapOf(path)}`);
  return found.filter((_, index) => programs.indexOf(programs[index] ?? '') === index);
}
