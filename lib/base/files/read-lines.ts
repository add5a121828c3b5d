import { closeSync, openSync, readSync } from 'node:fs';

const CHUNK = 1 << 20;
const LINE_FEED = 10;

/** Where a line is in its file, in bytes, without its line feed. */
export interface LinePlace {
  start: number;
  length: number;
}

function reading<T>(file: string, read: (handle: number) => T): T {
  const handle = openSync(file, 'r');
  try {
    return read(handle);
  } finally {
    closeSync(handle);
  }
}

/** The lines of a file that may be too large for one string, or for memory. */
export const findLines = (file: string): LinePlace[] =>
  reading(file, (handle) => {
    const lines: LinePlace[] = [];
    const buffer = Buffer.alloc(CHUNK);
    let [start, position] = [0, 0];
    for (let size; (size = readSync(handle, buffer, 0, CHUNK, position)) > 0; position += size) {
      const chunk = buffer.subarray(0, size);
      for (let at = chunk.indexOf(LINE_FEED); at >= 0; at = chunk.indexOf(LINE_FEED, at + 1)) {
        lines.push({ start, length: position + at - start });
        start = position + at + 1;
      }
    }
    return position > start ? [...lines, { start, length: position - start }] : lines;
  });

export const readLine = (file: string, { start, length }: LinePlace): string =>
  reading(file, (handle) => {
    const bytes = Buffer.alloc(length);
    readSync(handle, bytes, 0, length, start);
    return bytes.toString().trim();
  });
