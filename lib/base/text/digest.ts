import { createHash } from 'node:crypto';

/** A SHA-256 hash in hexadecimal, cut to `length` digits. */
export const digest = (text: string, length: number): string =>
  createHash('sha256').update(text).digest('hex').slice(0, length);
