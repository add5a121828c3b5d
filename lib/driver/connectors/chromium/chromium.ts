import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import type { BrowserSettings } from '../../../bridge/calls';
import { partServersHost } from '../../network/part-server';
import { BrowserProcess, createProfile } from '../browser-process';
import { withCorrections } from './corrections';
import { launchFlags } from './flags';
import { CHROMIUM_PREFERENCES } from './preferences';
import type { Connection } from '../connection';
import { environmentFor } from '../install/pinned-browser';
import { platformName } from '../platform-name';

const LONGEST_TMPDIR = 50;

export async function connectChromium(
  path: string,
  settings: BrowserSettings,
): Promise<Connection> {
  const profile = createProfile(settings.scratch);
  mkdirSync(join(profile, 'Default'));
  writeFileSync(join(profile, 'Default', 'Preferences'), JSON.stringify(CHROMIUM_PREFERENCES));
  const browser = new BrowserProcess(
    path,
    [
      ...launchFlags(profile, settings.headed, settings.sandbox),
      // A public or a stubbed page may not reach this machine unasked, and has to get a stub's parts from it.
      `--ip-address-space-overrides=${await partServersHost()}=public`,
    ],
    profile,
    {
      headed: settings.headed,
      pipes: ['pipe', 'pipe'],
      // Chromium puts a socket there, and a socket's path has room for little more than 100 bytes.
      env: {
        ...environmentFor(path),
        TMPDIR: Buffer.byteLength(profile) > LONGEST_TMPDIR ? '.' : profile,
      },
    },
  );
  const [, , , toBrowser, fromBrowser] = browser.tree.child.stdio ?? [];
  // Loaded only now, while the browser is starting.
  const mapped = import('./mapper.js').then(({ startMapper }) =>
    startMapper(toBrowser as Writable, fromBrowser as Readable),
  );
  const transport = withCorrections(await browser.started(mapped));
  void browser.tree.ended.then((how) => transport.onClose(`the browser ended (${how})`));
  const isShell = /headless.shell/.test(path);
  return {
    transport,
    needsSession: true,
    traits: {
      name: 'Chromium',
      platform: platformName('chromium', process.platform),
      remote: false,
      takesFilePaths: true,
      hasOneFocus: false,
      routesMouseFromTop: true,
      carriesNativeDrags: true,
      namesCookiePartitions: true,
      logsNoticesAsErrors: false,
      pausesSockets: false,
      tellsOfRequestsAtOnce: true,
      observesWorkers: true,
      leavesUnreadResponsesOpen: true,
      reachesPartsBy: 'address',
      promptsForCredentials: !isShell,
      // The whole browser also keeps visited links, form entries and site settings.
      wipesUsers: isShell,
    },
    close: () => browser.end(),
  };
}
