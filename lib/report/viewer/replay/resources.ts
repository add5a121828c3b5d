import type { PackedResource } from '../../evidence/resources';
import { embedded } from '../embedded';

type Table<T> = Record<string, T>;

let index: { packed: Map<string, PackedResource>; scripts: Map<string, string> } | undefined;
const loading = new Map<string, Promise<unknown>>();

/** Read at first use, so that a large report still opens at once. */
function readIndex(): NonNullable<typeof index> {
  const packed = new Map(Object.entries(embedded<Table<PackedResource>>('resources')));
  const scripts = new Map(Object.entries(embedded<Table<string>>('scripts')));
  // A trace's script calls this, with what it holds and with the traces that hold the rest.
  const addResources = (own: Table<PackedResource>, shared: Table<string>): void => {
    for (const [reference, resource] of Object.entries(own)) packed.set(reference, resource);
    for (const [reference, trace] of Object.entries(shared))
      scripts.set(reference, scripts.get(trace) ?? '');
  };
  Object.assign(window, { addResources });
  return { packed, scripts };
}

const load = (src: string): Promise<unknown> =>
  new Promise((done) =>
    document.head.append(
      Object.assign(document.createElement('script'), { src, onload: done, onerror: done }),
    ),
  );

async function resourceAt(reference = ''): Promise<PackedResource | undefined> {
  const { packed, scripts } = (index ??= readIndex());
  const script = !packed.has(reference) && scripts.get(reference);
  if (script && !loading.has(script)) loading.set(script, load(script));
  if (script) await loading.get(script);
  return packed.get(reference);
}

function unpack({ type, data }: PackedResource): Promise<Blob> {
  const binary = atob(data);
  const bytes = new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'));
  return new Response(stream).blob().then((blob) => new Blob([blob], { type }));
}

export async function textAt(reference: string | undefined): Promise<string | undefined> {
  const resource = await resourceAt(reference);
  return resource && (await unpack(resource)).text();
}

const addresses = new Map<string, Promise<string | undefined>>();

async function toAddress(reference: string): Promise<string | undefined> {
  const resource = await resourceAt(reference);
  if (!resource) return undefined;
  const blob = await unpack(resource);
  const reader = new FileReader();
  await new Promise((resolve) => ((reader.onloadend = resolve), reader.readAsDataURL(blob)));
  return reader.result as string;
}

/** A resource as a data: address. */
export function addressAt(reference: string): Promise<string | undefined> {
  if (!addresses.has(reference)) addresses.set(reference, toAddress(reference));
  return addresses.get(reference) as Promise<string | undefined>;
}
