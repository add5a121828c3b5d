import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { BrowserSettings } from '../../../bridge/calls';
import { BrowserProcess, createProfile } from '../browser-process';
import type { Connection } from '../connection';
import { withFirefoxCorrections } from './corrections';
import { FIREFOX_PREFERENCES } from './preferences';
import { withSharedWorkers } from './shared-workers';
import { openSocket } from '../socket-transport';
import { platformName } from '../platform-name';

/**
 * Firefox frees its closed windows, of 9 MB each, only once it is idle, and answers nothing
 * meanwhile: for 0.5 s after 25 of them, for 3 s after 50, and for 28 s after 250.
 */
const MOST_WINDOWS = 25;

export async function connectFirefox(path: string, settings: BrowserSettings): Promise<Connection> {
  const profile = createProfile(settings.scratch);
  const preferences = Object.entries(FIREFOX_PREFERENCES).map(
    ([name, value]) => `user_pref(${JSON.stringify(name)}, ${JSON.stringify(value)});\n`,
  );
  writeFileSync(join(profile, 'user.js'), preferences.join(''));
  const args = ['--no-remote', '--profile', profile, '--remote-debugging-port=0'];
  const browser = new BrowserProcess(
    path,
    settings.headed ? args : ['--headless', ...args],
    profile,
    {
      headed: settings.headed,
      env: {
        TMPDIR: profile,
        MOZ_CRASHREPORTER_DISABLE: '1',
        MOZ_REMOTE_SETTINGS_DEVTOOLS: '1',
        // For shared-workers.ts. An older Firefox would not start with the flag of this name.
        MOZ_REMOTE_ALLOW_SYSTEM_ACCESS: '1',
      },
    },
  );
  const address = new Promise<string>((resolve) => {
    browser.tree.child.stderr?.on('data', () => {
      const url = /WebDriver BiDi listening on (ws:\S+)\s/.exec(browser.output)?.[1];
      if (url) resolve(`${url}/session`);
    });
  });
  return {
    transport: await browser.started(
      address
        .then((url) => openSocket(url, { acknowledgesAtOnce: true }))
        .then(withFirefoxCorrections)
        .then(withSharedWorkers),
    ),
    needsSession: true,
    traits: {
      name: 'Firefox',
      platform: platformName('firefox', process.platform),
      remote: false,
      takesFilePaths: true,
      hasOneFocus: true,
      routesMouseFromTop: false,
      carriesNativeDrags: false,
      namesCookiePartitions: false,
      logsNoticesAsErrors: true,
      pausesSockets: true,
      tellsOfRequestsAtOnce: false,
      observesWorkers: false,
      leavesUnreadResponsesOpen: false,
      dropsCookiesOf: 'redirects',
      // It aborts the body of a request whose address has been changed to another origin.
      reachesPartsBy: 'redirect',
      wipesUsers: false,
      promptsForCredentials: true,
    },
    mostWindows: MOST_WINDOWS,
    close: () => browser.end(),
  };
}
