import { mkdirSync } from 'node:fs';
import type { BrowserSettings } from '../../bridge/calls';
import { CallFailure } from '../call-failure';
import { connectChromium } from './chromium/chromium';
import type { Connection } from './connection';
import { findBrowsers } from './install/find-browser';
import { scratchInSnap, snapOf } from './install/snap';

const CONNECTORS: Record<BrowserSettings['name'], () => Promise<typeof connectChromium>> = {
  chromium: async () => connectChromium,
  firefox: async () => (await import('./firefox/firefox.js')).connectFirefox,
  webkit: async () => (await import('./webkit/webkit.js')).connectWebKit,
};

async function connectLocal(path: string, given: BrowserSettings): Promise<Connection> {
  const snap = snapOf(path);
  const scratch = snap ? scratchInSnap(snap, given.scratch) : given.scratch;
  mkdirSync(scratch, { recursive: true, mode: 0o700 });
  const start = await CONNECTORS[given.name]();
  return { ...(await start(path, { ...given, scratch })), local: { path, scratch } };
}

const linesOf = ({ failure: { reason, details } }: CallFailure): string[] => [
  `${reason.replace(/^t/, 'T')}.`,
  ...details.map((line) => `  ${line}`),
];

/** Connects to the endpoint, or to the first browser on this machine that starts. */
export async function connect(settings: BrowserSettings): Promise<Connection> {
  if (settings.webdriver)
    return (await import('./endpoint/webdriver.js')).connectWebDriver(settings.webdriver, settings);
  const failures: CallFailure[] = [];
  for (const path of findBrowsers(settings)) {
    try {
      const connection = await connectLocal(path, settings);
      const passedOver = failures.flatMap(linesOf);
      const warning = [`Warning: using ${path}.`, ...passedOver].join('\n  ');
      return { ...connection, warnings: passedOver.length > 0 ? [warning] : [] };
    } catch (error) {
      if (!(error instanceof CallFailure)) throw error;
      failures.push(error);
    }
  }
  if (failures.length > 1) {
    const details = failures.flatMap(linesOf);
    throw new CallFailure(`none of the ${failures.length} that are installed started`, { details });
  }
  throw (
    failures[0] ??
    new CallFailure('no browser is installed', { details: ['Run `specford install`.'] })
  );
}
