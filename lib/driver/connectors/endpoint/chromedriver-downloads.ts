import { win32 } from 'node:path';
import { within } from '../../../base/within';
import { Bidi } from '../../protocol/bidi';
import type { Transport } from '../connection';

const PROBE_TIMEOUT = 10_000;
const SAVE_A_FILE = `Object.assign(document.createElement('a'), { href: 'data:text/plain,x', download: 'specford-probe.txt' }).click()`;
/** Clear of the driver's own ids, and of the connector's others. */
const COMMAND_ID = 2 ** 30 - 2;

async function saveAFile(bidi: Bidi): Promise<string | undefined> {
  const saved = new Promise<string | undefined>((resolve) => {
    bidi.onEvent = ({ method, params }) => {
      if (method === 'browsingContext.downloadEnd')
        resolve((params.status === 'complete' && params.filepath) || undefined);
    };
  });
  await bidi.send('session.subscribe', { events: ['browsingContext.downloadEnd'] });
  const { context } = await bidi.send('browsingContext.create', { type: 'tab' });
  const call = { expression: SAVE_A_FILE, target: { context }, awaitPromise: false };
  await bidi.send('script.evaluate', { ...call, userActivation: true });
  const file = await saved;
  await bidi.send('browsingContext.close', { context });
  return file;
}

/**
 * Chromium saves to a Grid's folder only in its default context, and the Grid does not say which folder
 * that is. So a file is saved there first, before the socket has any other use. Gives the function that
 * has another context save there too, or nothing if that failed.
 */
export async function findDownloadFolder(
  socket: Transport,
): Promise<((userContext: string) => void) | undefined> {
  const file = await within(PROBE_TIMEOUT, saveAFile(new Bidi(socket))).catch(() => undefined);
  if (!file) return undefined;
  // Under its own name, a download would overwrite another user's.
  const params = {
    behavior: 'allowAndName',
    downloadPath: win32.dirname(file),
    eventsEnabled: true,
  };
  return (browserContextId) =>
    socket.send({
      id: COMMAND_ID,
      method: 'goog:cdp.sendCommand',
      params: { method: 'Browser.setDownloadBehavior', params: { ...params, browserContextId } },
    });
}
