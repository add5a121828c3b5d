// WebKit's socket for inspectors. A packet has its size, a byte of flags, a name, and a GVariant.

const HEAD = 5;
const LITTLE_ENDIAN = 1;
const IDS = 16;

export interface Packet {
  name: string;
  body: Buffer;
}

export function toBytes({ name, body }: Packet): Buffer {
  const head = Buffer.alloc(HEAD, LITTLE_ENDIAN);
  const label = Buffer.from(`${name}\0`);
  head.writeUInt32BE(label.length + body.length);
  return Buffer.concat([head, label, body]);
}

/** Gives the function that takes a stream's chunks. */
export function packetReader(onPacket: (packet: Packet) => void): (chunk: Buffer) => void {
  let chunks: Buffer[] = [];
  let [length, needed] = [0, HEAD];
  return (chunk) => {
    chunks.push(chunk);
    length += chunk.length;
    if (length < needed) return;
    let rest = Buffer.concat(chunks);
    while (rest.length >= (needed = HEAD + (rest.length < HEAD ? 0 : rest.readUInt32BE(0)))) {
      const nameEnd = rest.indexOf(0, HEAD);
      onPacket({
        name: rest.toString('utf8', HEAD, nameEnd),
        body: rest.subarray(nameEnd + 1, needed),
      });
      rest = rest.subarray(needed);
    }
    [chunks, length] = [[rest], rest.length];
  };
}

export interface Addressed {
  connection: bigint;
  target: bigint;
  text?: string;
}

/** The GVariant `(tt)` or `(tts)`. */
export function toAddressed({ connection, target, text }: Addressed): Buffer {
  const ids = Buffer.alloc(IDS);
  ids.writeBigUInt64LE(connection);
  ids.writeBigUInt64LE(target, 8);
  return text === undefined ? ids : Buffer.concat([ids, Buffer.from(`${text}\0`)]);
}

export const connectionOf = (body: Buffer): bigint => body.readBigUInt64LE(0);

export const fromAddressed = (body: Buffer): Required<Addressed> => ({
  connection: connectionOf(body),
  target: body.readBigUInt64LE(8),
  text: body.toString('utf8', IDS, body.length - 1),
});

/** The pages in the GVariant `(ta(tsssb))`, whose items each begin with an id and a type. */
export function pagesIn(body: Buffer): Addressed[] {
  const list = body.subarray(8);
  if (list.length === 0) return [];
  // An array ends with the end of each item, in as few bytes as its own size needs.
  const width = list.length < 2 ** 8 ? 1 : list.length < 2 ** 16 ? 2 : 4;
  const pages: Addressed[] = [];
  let start = 0;
  for (let at = list.readUIntLE(list.length - width, width); at < list.length; at += width) {
    if (list.toString('utf8', start + 8, list.indexOf(0, start + 8)) === 'WebPage')
      pages.push({ connection: connectionOf(body), target: list.readBigUInt64LE(start) });
    start = Math.ceil(list.readUIntLE(at, width) / 8) * 8;
  }
  return pages;
}
