import { readFile } from 'node:fs/promises';
import { lookup } from 'mrmime';
import { within } from '../../base/within';
import type { Recording, Resource, TracedRequest } from '../../bridge/trace';
import type { User } from '../model/user';
import { LARGEST_BODY } from '../network/bodies';
import type { Exchange } from '../network/request-log';
import type { ResourceStore } from './resource-store';

const LONGEST_READ = 2000;
/** Of a body that is only there to be read. */
const LONGEST_BODY = 200_000;
const MOST_REQUESTS = 500;
const TEXT = /^text\/|json|xml|urlencoded/;
const ASSET = /^(image|font)\/|^text\/css|font/;

function typeOf({ responseHeaders, record }: Exchange): string {
  const declared = responseHeaders?.['content-type']?.split(';')[0]?.trim().toLowerCase() ?? '';
  const byName = lookup(new URL(record.url).pathname) ?? '';
  // Servers give fonts all sorts of types.
  return byName.startsWith('font/') || /^$|octet-stream/.test(declared) ? byName : declared;
}

const toResource = (type: string, bytes: Buffer): Resource =>
  TEXT.test(type)
    ? { type, data: bytes.toString() }
    : { type, data: bytes.toString('base64'), isBinary: true };

async function receivedBy(user: User, exchange: Exchange): Promise<Buffer | undefined> {
  const stub = exchange.isStubbed && user.network.stubBodies.get(exchange.record.url);
  if (stub) return Buffer.from(stub);
  if (!exchange.isComplete && !user.browser.traits.leavesUnreadResponsesOpen) return undefined;
  const reading = user.browser.bidi.send('network.getData', {
    request: exchange.id,
    dataType: 'response',
  });
  const { bytes } = (await within(LONGEST_READ, reading).catch(() => undefined)) ?? {};
  return bytes && Buffer.from(bytes.value, bytes.type === 'base64' ? 'base64' : 'utf8');
}

/** Cut at a line's or a word's end, so that no part of a password is left for a mask to miss. */
function shortened(text: string): string {
  if (text.length <= LONGEST_BODY) return text;
  const kept = text.slice(0, LONGEST_BODY);
  const end = Math.max(...['\n', '",', '&', '>'].map((mark) => kept.lastIndexOf(mark)), 0);
  return `${kept.slice(0, end)}\n… (${text.length - end} more characters)`;
}

/** A user's requests since a time, and every picture, font and stylesheet that the browser has kept. */
export async function trafficOf(
  user: User,
  name: string,
  since: number,
  store: ResourceStore,
): Promise<Pick<Recording, 'requests' | 'assets'>> {
  const exchanges = user.network.log.exchanges.filter(({ isPreflight }) => !isPreflight);
  const lastHops = new Map(exchanges.map((exchange) => [exchange.id, exchange]));
  const listed = exchanges.filter(({ sentAt }) => sentAt >= since).slice(-MOST_REQUESTS);
  const addText = (text: string | undefined): string | undefined =>
    text ? store.add({ type: 'text/plain', data: shortened(text) }) : undefined;

  const requests = listed.map(async (exchange): Promise<TracedRequest> => {
    const type = typeOf(exchange);
    const isReadable = TEXT.test(type) && !ASSET.test(type) && !/script|event-stream/.test(type);
    const [received] = await Promise.all([
      isReadable && lastHops.get(exchange.id) === exchange ? receivedBy(user, exchange) : undefined,
      within(LONGEST_READ, Promise.resolve(exchange.bodyRead)),
    ]);
    const { method, url, status, error, body } = exchange.record;
    const bodies = { sent: addText(body), received: addText(received?.toString()) };
    return { user: name, at: exchange.sentAt, method, url, status, error, ...bodies };
  });

  const sources = new Map<string, Exchange[]>();
  for (const { id, record } of exchanges) {
    const [last, url] = [lastHops.get(id) as Exchange, record.url.replace(/#.*/s, '')];
    if (ASSET.test(typeOf(last))) sources.set(url, [last, ...(sources.get(url) ?? [])]);
  }
  const assets = [...sources].map(async ([url, tries]): Promise<Recording['assets']> => {
    // One that was answered from a cache may have no body.
    for (const exchange of tries) {
      const bytes = await receivedBy(user, exchange);
      if (bytes?.length) return [[url, store.add(toResource(typeOf(exchange), bytes))]];
    }
    return [];
  });
  return { requests: await Promise.all(requests), assets: (await Promise.all(assets)).flat() };
}

/** The pictures, fonts and stylesheets of file: pages, which a browser loads without a request. */
export async function fileAssetsIn(store: ResourceStore): Promise<Recording['assets']> {
  const assets = new Map<string, string | undefined>();
  const read = async (url: URL | null): Promise<void> => {
    const type = lookup(url?.pathname ?? '') ?? '';
    if (url?.protocol !== 'file:' || !ASSET.test(type) || assets.has(url.href)) return;
    const bytes = await readFile(url).catch(() => undefined);
    const resource = bytes && bytes.length <= LARGEST_BODY ? toResource(type, bytes) : undefined;
    assets.set(url.href, resource && store.add(resource));
    if (type !== 'text/css') return;
    for (const [, inner = ''] of resource?.data.matchAll(
      /(?:url\(|@import)\s*["']?([^"'()#\s]+)/g,
    ) ?? [])
      await read(URL.parse(inner, url));
  };
  for (const { data, isBinary } of [...store.byReference.values()])
    if (!isBinary)
      for (const [url] of data.matchAll(/file:\/\/[^"'()#\\\s]+/g)) await read(URL.parse(url));
  return [...assets].flatMap(([url, reference]) => (reference ? [[url, reference]] : []));
}
