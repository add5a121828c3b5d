import { mkdtempSync, writeFileSync } from 'node:fs';
import { join, win32 } from 'node:path';
import type { Endpoint } from './endpoint';
import type { Capabilities } from './vendors';

export const DOWNLOADS = 'se:downloadsEnabled';

const STATUS_TIMEOUT = 3000;
const FETCH_TIMEOUT = 120_000;

/** Asking a Grid for downloads that some slots lack would leave those slots unused. */
export async function allSlotsOfferDownloads(
  endpoint: Endpoint,
  browserName: string,
): Promise<boolean> {
  const answer = await endpoint.ask('/status', STATUS_TIMEOUT).catch(() => undefined);
  const { nodes } = (answer?.value ?? {}) as {
    nodes?: { slots?: { stereotype?: Capabilities }[] }[];
  };
  const slots = (Array.isArray(nodes) ? nodes : [])
    .flatMap(({ slots = [] }) => slots.map(({ stereotype = {} }) => stereotype))
    .filter((slot) => String(slot.browserName).toLowerCase() === browserName.toLowerCase());
  return slots.length > 0 && slots.every((slot) => slot[DOWNLOADS] === true);
}

/** A Grid hands a file over by its name, alone in a zip. */
export async function fetchDownload(
  endpoint: Endpoint,
  sessionPath: string,
  remotePath: string,
  scratch: string,
): Promise<string> {
  // This takes either system's slashes.
  const name = win32.basename(remotePath);
  const { value, refusal } = await endpoint.ask(`${sessionPath}/se/files`, FETCH_TIMEOUT, { name });
  if (refusal) throw new Error(`it answered ${refusal}`);
  const { unzipSync } = await import('fflate');
  const zip = Buffer.from((value as { contents: string }).contents, 'base64');
  const [bytes] = Object.values(unzipSync(zip));
  if (!bytes) throw new Error('it sent an empty archive');
  const file = join(mkdtempSync(join(scratch, 'd')), 'fetched');
  writeFileSync(file, bytes);
  return file;
}
