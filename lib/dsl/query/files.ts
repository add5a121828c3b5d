import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { types } from 'node:util';
import { displayPath } from '../../base/files/display-path';
import { mediaTypeOf } from '../../base/media-type';
import { assertShape, isRecord, record, shape, text } from '../../base/shape';
import { quote } from '../../base/text/quote';
import type { FileContent, GivenFile } from '../../bridge/actions';
import { host } from '../host';
import { toText } from '../pattern';

/**
 * A file that exists only in the test.
 * @example const stock = { name: 'stock.csv', content: 'tea,2\n' };
 */
export interface MemoryFile {
  name: string;
  content: string | Uint8Array;
  /** Default: the type that the name's extension stands for. */
  type?: string;
}

/** @internal */
export const TEXT_OR_BYTES = shape(
  'a string or bytes',
  (value) => typeof value === 'string' || types.isUint8Array(value),
);

/** @internal */
export const MEMORY_FILE = record(
  {
    name: shape(
      "a file's name, with no folder",
      (name) => text.accepts(name) && /^[^/\0]+$/.test(`${name}`),
    ),
    content: TEXT_OR_BYTES,
    type: text,
  },
  ['name', 'content'],
);

/** @internal */
export const typeOf = ({ name, type }: MemoryFile): string => type ?? mediaTypeOf(name) ?? '';

const contentOf = (file: MemoryFile): FileContent => ({
  name: file.name,
  type: typeOf(file),
  base64: Buffer.from(file.content).toString('base64'),
});

function find(path: string, verb: string): string {
  const places = [resolve(path), resolve(dirname(host.currentFile()), path)];
  const stats = places.map((place) => statSync(place, { throwIfNoEntry: false }));
  const found =
    places.find((_, at) => stats[at]?.isFile()) ??
    places.find((_, at) => path !== '' && stats[at]?.isDirectory());
  if (found) return found;
  throw new Error(
    `There is no file to ${verb} at ${[...new Set(places.map(displayPath))].join(' or ')}.`,
  );
}

function filesIn(folder: string): FileContent[] {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => statSync(join(folder, path), { throwIfNoEntry: false })?.isFile())
    .sort();
  if (paths.length === 0)
    throw new Error(`The folder ${displayPath(folder)} has no files to upload.`);
  return paths.map((path) => ({
    ...contentOf({ name: basename(path), content: readFileSync(join(folder, path)) }),
    relativePath: join(basename(folder), path).replaceAll(sep, '/'),
  }));
}

/** @internal The files that a test has named, and their names for a message. */
export function gatherFiles(
  given: unknown,
  verb: 'upload' | 'drop',
): { files: GivenFile[]; isFolder: boolean; names: string } {
  const list = [given].flat().map((file) => {
    if (!isRecord(file)) return toText(file, `The path to ${verb}`);
    assertShape(file, MEMORY_FILE, 'file');
    return file as unknown as MemoryFile;
  });
  const names = list.map((file) => quote(typeof file === 'string' ? file : file.name)).join(', ');
  const files = list.map((file) => (typeof file === 'string' ? find(file, verb) : contentOf(file)));
  const folder = files.find((file) => typeof file === 'string' && statSync(file).isDirectory());
  if (typeof folder !== 'string') return { files, isFolder: false, names };
  if (verb === 'drop')
    throw new Error(`${displayPath(folder)} is a folder, and drop takes only files.`);
  if (files.length > 1)
    throw new Error(`The folder ${displayPath(folder)} must be uploaded by itself.`);
  return { files: filesIn(folder), isFolder: true, names };
}
