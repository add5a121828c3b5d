import * as zlib from 'node:zlib';

/** Browsers take a stream whose end is missing. */
const LENIENT = { finishFlush: zlib.constants.Z_SYNC_FLUSH };

// Only undici's `fetch` unpacks all of these, and that refuses some ports and a GET with a body.
const UNPACKERS = new Map<string, ((bytes: Uint8Array) => Buffer) | undefined>([
  ['gzip', (bytes) => zlib.gunzipSync(bytes, LENIENT)],
  ['x-gzip', (bytes) => zlib.gunzipSync(bytes, LENIENT)],
  // Many servers leave out the zlib wrapper, whose first byte ends in 8.
  [
    'deflate',
    (bytes) => (bytes[0]! % 16 === 8 ? zlib.inflateSync : zlib.inflateRawSync)(bytes, LENIENT),
  ],
  ['br', zlib.brotliDecompressSync],
  ['zstd', (zlib as { zstdDecompressSync?: (bytes: Uint8Array) => Buffer }).zstdDecompressSync],
]);

/** Undoes each `content-encoding`, last first. */
export function unpack(packed: Uint8Array, encodings = ''): Uint8Array {
  return encodings
    .toLowerCase()
    .split(/\s*,\s*/)
    .reduceRight((bytes, encoding) => {
      if (bytes.length === 0 || !UNPACKERS.has(encoding)) return bytes;
      const unpacker = UNPACKERS.get(encoding);
      if (!unpacker) throw new Error(`this Node cannot unpack ${encoding}`);
      return unpacker(bytes);
    }, packed);
}
