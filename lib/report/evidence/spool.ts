import { createCipheriv, randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';

export interface Extent {
  start: number;
  length: number;
}

/**
 * A file for what has yet to be masked. It has no name, so the system takes it back however the process
 * ends, and its key is only in memory, so the disk never holds a secret.
 */
export class Spool {
  size = 0;
  private readonly key = randomBytes(32);
  private readonly file: number;

  constructor(folder: string) {
    const path = join(folder, `.specford-spool-${randomBytes(8).toString('hex')}`);
    fs.mkdirSync(folder, { recursive: true });
    this.file = fs.openSync(path, 'wx+', 0o600);
    fs.unlinkSync(path);
  }

  add(bytes: Buffer): Extent {
    const extent = { start: this.size, length: bytes.length };
    const hidden = this.cipher(bytes, extent);
    // Also after a failure, so that no start, which is part of the key, is used twice.
    this.size += bytes.length;
    for (let done = 0; done < hidden.length;)
      done += fs.writeSync(this.file, hidden, done, hidden.length - done, extent.start + done);
    return extent;
  }

  read(extent: Extent): Buffer {
    const hidden = Buffer.alloc(extent.length);
    fs.readSync(this.file, hidden, 0, extent.length, extent.start);
    return this.cipher(hidden, extent);
  }

  close(): void {
    fs.closeSync(this.file);
  }

  /** In counter mode, this is its own inverse. */
  private cipher(bytes: Buffer, { start }: Extent): Buffer {
    const counter = Buffer.alloc(16);
    counter.writeBigUInt64BE(BigInt(start));
    return createCipheriv('aes-256-ctr', this.key, counter).update(bytes);
  }
}
