import { REFERENCES } from '../../base/text/reference';

export interface StoredResource {
  type: string;
  deflated: Buffer;
  /** Those of the resources that it needs. */
  references: string[];
}

/** The traces of a run and all that they refer to, which stay on disk until one is asked for. */
export interface Resources {
  /** In bytes, deflated. */
  readonly size: number;
  read(reference: string): StoredResource | undefined;
}

/** A resource in a report or in a shard's results: deflated, and in base 64. */
export interface PackedResource {
  type: string;
  data: string;
}

const zlib = (): typeof import('node:zlib') => require('node:zlib') as typeof import('node:zlib');

/** A higher level takes twice the time, for a tenth less. */
export const deflate = (bytes: Buffer, level = 3): Buffer => zlib().deflateSync(bytes, { level });

export const inflate = (deflated: Buffer): Buffer => zlib().inflateSync(deflated);

export const referencesIn = (text: string): string[] =>
  // A copy, since a match would keep the whole text in memory.
  Array.from(new Set(text.match(REFERENCES)), (match) => Buffer.from(match).toString());

export const pack = ({ type, deflated }: Omit<StoredResource, 'references'>): PackedResource => ({
  type,
  data: deflated.toString('base64'),
});

export function unpack({ type, data }: PackedResource): StoredResource {
  const deflated = Buffer.from(data, 'base64');
  const mayRefer = type === 'trace' || type === 'dom';
  return { type, deflated, references: mayRefer ? referencesIn(inflate(deflated).toString()) : [] };
}
