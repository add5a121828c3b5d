import type { PackedResource } from '../../results';

let packed: Record<string, PackedResource> | undefined;

/** Read at first use, so that a large report still opens at once. */
function resourceAt(reference: string | undefined): PackedResource | undefined {
  packed ??= JSON.parse(document.getElementById('resources')?.textContent ?? '{}') as Record<
    string,
    PackedResource
  >;
  return reference && Object.hasOwn(packed, reference) ? packed[reference] : undefined;
}

function unpack({ type, data }: PackedResource): Promise<Blob> {
  const binary = atob(data);
  const bytes = new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'));
  return new Response(stream).blob().then((blob) => new Blob([blob], { type }));
}

export async function textAt(reference: string | undefined): Promise<string | undefined> {
  const resource = resourceAt(reference);
  return resource && (await unpack(resource)).text();
}

const addresses = new Map<string, Promise<string | undefined>>();

async function toAddress(reference: string): Promise<string | undefined> {
  const resource = resourceAt(reference);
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
