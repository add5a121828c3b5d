// What the observer costs a page. Playwright drives here, since it can run Chromium's profiler.
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { buildSync } from 'esbuild';
import { browser as executablePath } from './tools.mjs';

const NAME = 'observer.js';

function observerScript() {
  const [{ text }] = buildSync({
    entryPoints: [join(import.meta.dirname, '../lib/page/observer/index.ts')],
    bundle: true,
    minify: true,
    write: false,
  }).outputFiles;
  return `${text}\n//# sourceURL=${NAME}`;
}

async function takeOrder(page, url) {
  await page.goto(`${url}/orders`);
  await page.getByRole('button', { name: 'Add' }).click();
  await page.getByLabel('Note').pressSequentially('Leave it at the door');
  await page.getByRole('button', { name: 'Save' }).click();
  await page.getByRole('dialog').waitFor({ state: 'detached' });
}

/** The percentage of the main thread's busy samples that are in the observer's own code. */
export async function observersShare(url) {
  const browser = await chromium.launch({ executablePath });
  try {
    const page = await browser.newPage();
    await page.addInitScript(observerScript());
    // The profiler stays with one process, so that must be the app's already.
    await page.goto(`${url}/one`);
    const session = await page.context().newCDPSession(page);
    await session.send('Profiler.enable');
    await session.send('Profiler.setSamplingInterval', { interval: 250 });
    await session.send('Profiler.start');
    await takeOrder(page, url);
    const { nodes, samples } = (await session.send('Profiler.stop')).profile;
    const frames = new Map(nodes.map(({ id, callFrame }) => [id, callFrame]));
    const busy = samples.map((id) => frames.get(id)).filter((one) => one.functionName !== '(idle)');
    return (100 * busy.filter((one) => one.url === NAME).length) / busy.length;
  } finally {
    await browser.close();
  }
}
